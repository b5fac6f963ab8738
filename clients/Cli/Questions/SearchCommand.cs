using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Questions;

internal sealed class SearchCommand : QuestionCommand<SearchResponse>
{
    private readonly Option<bool> _explain;

    public SearchCommand()
        : base("search", "Find the passages that fit a query best.", "How many hits to show. [default: 5]") =>
        _explain = Takes(CommonOptions.Flag("--explain", "Show why each hit ranked where it did."));

    protected override Task<SearchResponse> SendAsync(Invocation run, string text, SearchRequest scope, CancellationToken cancellationToken) =>
        run.Client.SearchWithWarningsAsync(new(scope) { Query = text, Explain = run.Get(_explain) }, cancellationToken);

    protected override JsonObject ToJson(Invocation run, string text, SearchResponse? reply) => new()
    {
        ["query"] = text,
        ["hits"] = (reply?.Hits ?? []).ToJson(hit => ToJson(hit, run.Get(_explain))),
        ["warnings"] = (reply?.Warnings ?? []).ToJson(),
    };

    protected override void ShowText(Invocation run, SearchResponse reply)
    {
        foreach (var warning in reply.Warnings)
        {
            run.Warn(warning);
        }

        if (reply.Hits.Count == 0)
        {
            run.Note("Nothing was found.");
        }

        foreach (var (index, hit) in reply.Hits.Index())
        {
            if (index > 0)
            {
                run.Out.Line();
            }

            var name = Place.Name(hit.Document, hit.Collection, run.Collections.Count > 1);
            run.Out.Line(
                $"{index + 1}. ",
                new(Place.Describe(name, hit.Chunk.PageOrNull(), hit.Chunk.Location), Tone.Name),
                hit.Chunk.Headings.Count == 0 ? "" : $"  {Place.Heading(hit.Chunk.Headings)}",
                new($"  score {hit.Score:0.000}", Tone.Quiet));
            if (SourceLink.AtPage(hit.SourceUrl, hit.Chunk.PageOrNull()) is { } link)
            {
                run.Out.Line(new Phrase($"   {link}", Tone.Quiet));
            }

            foreach (var part in hit.Explanation)
            {
                run.Out.Line(new Phrase($"   {part.Contribution:+0.000;-0.000} {part.Signal}", Tone.Warning), new($"  {part.Detail}", Tone.Quiet));
            }

            run.Out.Passage(hit.Chunk.Text, indent: 3);
            var facts = hit.Chunk.Fields.Concat(hit.Metadata).Select(fact => $"{fact.Key}: {Layout.Shorten(fact.Value, 60)}").ToList();
            if (facts.Count > 0)
            {
                run.Out.Passage(string.Join("; ", facts), indent: 3, Tone.Quiet);
            }
        }
    }

    private static JsonObject ToJson(Hit hit, bool explain)
    {
        var item = new JsonObject
        {
            ["document"] = hit.Document,
            ["page"] = hit.Chunk.PageOrNull(),
            ["heading"] = Place.Heading(hit.Chunk.Headings),
            ["text"] = hit.Chunk.Text,
            ["score"] = hit.Score,
            ["distance"] = hit.HasDistance ? hit.Distance : null,
            ["location"] = hit.Chunk.Location.ToJson(),
            ["source_url"] = hit.SourceUrl.OrNull(),
            ["fields"] = hit.Chunk.Fields.ToJson(),
            ["collection"] = hit.Collection,
            ["metadata"] = hit.Metadata.ToJson(),
        };
        if (explain)
        {
            item["explanation"] = hit.Explanation.ToJson(part => new JsonObject { ["signal"] = part.Signal, ["contribution"] = part.Contribution, ["detail"] = part.Detail });
        }

        return item;
    }
}
