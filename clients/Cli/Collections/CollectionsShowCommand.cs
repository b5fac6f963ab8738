using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;
using Google.Protobuf.Collections;

namespace FabricRag.Cli.Collections;

internal sealed class CollectionsShowCommand() : CliCommand("show", "Sum up what a collection holds.")
{
    private const int MostShown = 10;

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var overview = await run.Client.Collections.GetOverviewAsync(run.Collection, run.Cancellation);
        var (collection, facets) = (overview.Collection, overview.Facets);
        if (run.Json)
        {
            var json = CollectionsListCommand.ToJson(collection);
            json["size"] = facets.Size;
            json["updated"] = facets.UpdateTime.ToJson();
            json["kinds"] = ToJson(facets.Kinds);
            json["folders"] = ToJson(facets.Folders);
            json["tags"] = ToJson(facets.Tags);
            json["metadata_keys"] = ToJson(facets.MetadataKeys);
            run.Out.Json(json);
            return ExitCode.Done;
        }

        (string Label, string Text)[] lines =
        [
            ("Collection", collection.DisplayName.Length > 0 ? $"{collection.DisplayName} ({collection.Name})" : collection.Name),
            ("Documents", $"{collection.Documents:N0} searchable, {collection.PendingDocuments:N0} pending, {collection.FailedDocuments:N0} failed"),
            ("Size", $"{Words.Size(facets.Size)}, {Words.Count(collection.Chunks, "chunk")}"),
            ("Updated", Words.LocalTime(facets.UpdateTime)),
            ("Kinds", ToText(facets.Kinds)),
            ("Folders", ToText(facets.Folders)),
            ("Tags", ToText(facets.Tags)),
            ("Metadata", ToText(facets.MetadataKeys)),
            ("Feedback", collection.FeedbackNotice),
        ];
        foreach (var (label, text) in lines.Where(line => line.Text.Length > 0))
        {
            run.Out.Line(new Phrase($"{label,-12}", Tone.Quiet), text);
        }

        return ExitCode.Done;
    }

    private static JsonArray ToJson(IEnumerable<FacetCount> counts) =>
        counts.ToJson(count => new JsonObject { ["value"] = count.Value, ["documents"] = count.Documents });

    private static string ToText(RepeatedField<FacetCount> counts)
    {
        var shown = counts.Take(MostShown).Select(count => $"{count.Value.OrNull() ?? "other"} ({count.Documents:N0})");
        return string.Join(", ", counts.Count > MostShown ? shown.Append($"and {counts.Count - MostShown} more") : shown);
    }
}
