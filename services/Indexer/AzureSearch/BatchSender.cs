using System.Runtime.InteropServices;
using System.Text.Json;
using Azure.Search.Documents.Models;
using FabricRag.ServiceDefaults.Connections;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Sends uploads and deletions in batches within the service's limits, and sends again the items that fail for a passing reason.</summary>
internal sealed class BatchSender(AzureSettings settings, TimeProvider time)
{
    private const int MaxActions = 1000;
    private const int MaxBytes = 16_000_000;
    private const int ActionOverheadBytes = 64;

    public Task UploadAsync(RemoteIndex index, IEnumerable<Entry> entries, CancellationToken cancellationToken) =>
        SendAsync(index, IndexActionType.Upload, entries, cancellationToken);

    /// <summary>Adds fields to entries. One that has been deleted stays so.</summary>
    public Task MergeAsync(RemoteIndex index, IEnumerable<Entry> entries, CancellationToken cancellationToken) =>
        SendAsync(index, IndexActionType.Merge, entries, cancellationToken);

    public Task DeleteAsync(RemoteIndex index, IEnumerable<string> ids, CancellationToken cancellationToken) =>
        SendAsync(index, IndexActionType.Delete, ids.Select(id => new Entry { Id = id }), cancellationToken);

    private static IEnumerable<Dictionary<string, JsonElement>> Batch(IEnumerable<Entry> entries)
    {
        Dictionary<string, JsonElement> batch = [];
        var bytes = 0;
        foreach (var entry in entries)
        {
            var json = JsonSerializer.SerializeToElement(entry, Entry.Json);
            var size = JsonMarshal.GetRawUtf8Value(json).Length + ActionOverheadBytes;
            if (batch.Count == MaxActions || (batch.Count > 0 && bytes + size > MaxBytes))
            {
                yield return batch;
                (batch, bytes) = ([], 0);
            }

            batch[entry.Id] = json;
            bytes += size;
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private async Task SendAsync(RemoteIndex index, IndexActionType action, IEnumerable<Entry> entries, CancellationToken cancellationToken)
    {
        foreach (var batch in Batch(entries))
        {
            IEnumerable<string> ids = batch.Keys;
            for (var retry = 0; ; retry++)
            {
                var actions = IndexDocumentsBatch.Create([.. ids.Select(id => new IndexDocumentsAction<JsonElement>(action, batch[id]))]);
                var reply = await index.Client.IndexDocumentsAsync(actions, cancellationToken: cancellationToken);
                var failed = reply.Value.Results.Where(result => !result.Succeeded).ToList();
                failed.RemoveAll(result => action == IndexActionType.Merge && result.Status == 404);
                if (failed.Count == 0)
                {
                    break;
                }

                if (failed.Find(result => result.Status is not (409 or 422 or 429 or >= 500)) is { } refused)
                {
                    throw DomainErrors.FailedPrecondition($"Azure AI Search refused a chunk with status {refused.Status}: {refused.ErrorMessage}");
                }

                if (retry == settings.Retries)
                {
                    throw DomainErrors.Unavailable($"Azure AI Search still fails {failed.Count} of {batch.Count} writes with status {failed[0].Status}: {failed[0].ErrorMessage}");
                }

                ids = failed.Select(result => result.Key);
                await Task.Delay(settings.RetryDelay * (1 << retry), time, cancellationToken);
            }
        }
    }
}
