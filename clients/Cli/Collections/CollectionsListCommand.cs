using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Collections;

internal sealed class CollectionsListCommand() : CliCommand("list", "List the collections that you may read.")
{
    public static JsonObject ToJson(Collection collection) => new()
    {
        ["collection"] = collection.Name,
        ["documents"] = collection.Documents,
        ["chunks"] = collection.Chunks,
        ["embedding_model"] = collection.EmbeddingModel.OrNull(),
        ["created"] = collection.CreateTime.ToJson(),
        ["display_name"] = collection.DisplayName.OrNull(),
        ["pending_documents"] = collection.PendingDocuments,
        ["failed_documents"] = collection.FailedDocuments,
        ["collects_feedback"] = collection.CollectsFeedback,
    };

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var collections = await run.Client.Collections.ListAsync(run.Cancellation);
        string[] headers = ["COLLECTION", "DOCUMENTS", "CHUNKS", "CREATED", "EMBEDDING MODEL", "DISPLAY NAME"];
        var columns = collections.Any(collection => collection.DisplayName.Length > 0) ? headers.Length : headers.Length - 1;
        await run.ListAsync(
            collections.ToAsyncEnumerable(),
            ToJson,
            headers[..columns],
            collection => RowOf(collection)[..columns],
            "There are no collections. Make one with: fabricrag ingest PATH");
        return ExitCode.Done;
    }

    private static Phrase[] RowOf(Collection collection) =>
    [
        collection.Name,
        $"{collection.Documents:N0}",
        $"{collection.Chunks:N0}",
        Words.LocalTime(collection.CreateTime),
        collection.EmbeddingModel,
        collection.DisplayName,
    ];
}
