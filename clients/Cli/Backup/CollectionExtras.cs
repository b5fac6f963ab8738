using System.Text.Json.Nodes;
using FabricRag.Contracts;
using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Cli.Backup;

/// <summary>Saves and restores what a collection has beside its documents. Conversations are their owners', and stay.</summary>
internal static class CollectionExtras
{
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    public static FeedbackEntry ToEntry(JsonObject json) => Parser.Parse<FeedbackEntry>(json.ToJsonString());

    /// <summary>A manifest with no documents yet.</summary>
    public static async Task<Manifest> ReadAsync(Invocation run)
    {
        var collections = await run.Client.Collections.ListAsync(run.Cancellation);
        var collection = collections.FirstOrDefault(found => found.Name == run.Collection) ?? new();
        return new(Manifest.CurrentVersion, run.Collection, run.Surroundings.Time.GetUtcNow(), [])
        {
            DisplayName = collection.DisplayName.OrNull(),
            CollectsFeedback = collection.CollectsFeedback,
            Instructions = await ReadInstructionsAsync(run),
            Feedback = await ReadFeedbackAsync(run, collection),
        };
    }

    /// <summary>Call it once the documents are there. A display name that the collection has already stays.</summary>
    public static async Task RestoreAsync(Invocation run, Manifest manifest, string name)
    {
        var collections = run.Client.Collections;
        var hasSettings = manifest.DisplayName is not null || manifest.CollectsFeedback || manifest.Feedback is not null;
        if (hasSettings || (manifest is { Instructions: not null, Documents.Count: 0 }))
        {
            var collection = await collections.CreateAsync(new() { Name = name }, run.Cancellation);
            var change = new UpdateCollectionRequest
            {
                Collection = name,
                DisplayName = collection.DisplayName.OrNull() ?? manifest.DisplayName ?? "",
                CollectsFeedback = collection.CollectsFeedback || manifest.CollectsFeedback,
            };
            await collections.UpdateAsync(change, run.Cancellation);
        }

        if (manifest.Instructions is { } instructions)
        {
            await collections.SetInstructionsAsync(name, instructions, run.Cancellation);
        }

        if (manifest.Feedback is { } feedback)
        {
            var entries = feedback.Select(json => Move(ToEntry(json), manifest.Collection, name));
            var imported = await run.Client.Feedback.ImportAsync(name, entries, run.Cancellation);
            var rest = imported < feedback.Count ? " The others are there already, or their documents are missing." : "";
            run.Note($"Feedback: {imported:N0} of {Words.Count(feedback.Count, "question")} restored.{rest}");
        }
    }

    private static FeedbackEntry Move(FeedbackEntry entry, string from, string to)
    {
        foreach (var document in entry.Documents.Where(document => document.Collection == from))
        {
            document.Collection = to;
        }

        if (entry.Passage?.Collection == from)
        {
            entry.Passage.Collection = to;
        }

        return entry;
    }

    private static async Task<string?> ReadInstructionsAsync(Invocation run)
    {
        try
        {
            return (await run.Client.Collections.GetInstructionsAsync(run.Collection, run.Cancellation)).OrNull();
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.Unimplemented)
        {
            // An older stack, which keeps none.
            return null;
        }
    }

    private static async Task<List<JsonObject>?> ReadFeedbackAsync(Invocation run, Collection collection)
    {
        try
        {
            var entries = await run.Client.Feedback.ListAsync(run.Collection, run.Cancellation)
                .Select(entry => JsonNode.Parse(JsonFormatter.Default.Format(entry))!.AsObject())
                .ToListAsync(run.Cancellation);
            return entries.Count == 0 ? null : entries;
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.Unimplemented or StatusCode.PermissionDenied)
        {
            if (collection.CollectsFeedback)
            {
                run.Warn("The collection's feedback is not in the backup, since only its writers may read it.");
            }

            return null;
        }
    }
}
