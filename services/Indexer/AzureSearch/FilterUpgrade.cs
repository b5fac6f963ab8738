using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Connections;
using Microsoft.Extensions.Options;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Gives chunks that an earlier release wrote the fields that folders and conditions are tested on.</summary>
/// <remarks>
/// Each read that needs them first looks for a chunk without them, since a replica of an earlier release may write one
/// at any time. They follow from what the entry stores, so the work can be stopped, repeated or done twice at once.
/// </remarks>
internal sealed class FilterUpgrade(
    SearchService service,
    AzureClients azure,
    IOptions<AzureSearchSettings> settings,
    TimeProvider time,
    IHostApplicationLifetime lifetime)
{
    private const string Lacking = $"{Schema.FilterFormat} eq null";

    private static readonly string IsChunk = Filters.Compare(Schema.Kind, "eq", Kinds.Chunk);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly BatchSender _sender = new(azure.Settings, time);
    private readonly Dictionary<string, Task> _running = [];

    /// <summary>Returns once a filter can be trusted on this index. A long upgrade goes on after it has thrown.</summary>
    public async Task RequireAsync(
        string collection, RemoteIndex index, SearchFilter? filter, Condition? condition, CancellationToken cancellationToken)
    {
        if (condition is null && filter is not { Folders.Count: > 0 })
        {
            return;
        }

        var unfit = condition is null ? Lacking : $"{Schema.FilterFormat} ne {FilterFormats.Current}";
        var start = time.GetTimestamp();
        while (await FindAsync(collection, index, unfit, cancellationToken) is { } entry)
        {
            if (entry.FilterFormat is { } format)
            {
                throw DomainErrors.FailedPrecondition(format == FilterFormats.TooWide
                    ? $"Collection '{collection}' has a row with over {EntryAttribute.MostInEntry} fields, which Azure AI Search cannot filter."
                    : $"Collection '{collection}' has chunks of filter format {format}, which this FabricRag cannot filter. Upgrade FabricRag.");
            }

            try
            {
                var left = Patience - time.GetElapsedTime(start);
                await Start(collection).WaitAsync(left > TimeSpan.Zero ? left : TimeSpan.Zero, time, cancellationToken);
            }
            catch (TimeoutException)
            {
                throw DomainErrors.Unavailable(
                    $"The index of collection '{collection}' is being prepared for filters, which is done once. "
                    + "Try again shortly. Searches with no folder or condition work meanwhile.");
            }
        }
    }

    private async Task<Entry?> FindAsync(string collection, RemoteIndex index, string unfit, CancellationToken cancellationToken)
    {
        async Task<Entry?> SearchAsync()
        {
            var found = await index.SearchAsync(
                null, new() { Filter = Filters.All(IsChunk, unfit), Size = 1 }, [Schema.FilterFormat], cancellationToken);
            return found.FirstOrDefault()?.Document;
        }

        try
        {
            return await SearchAsync();
        }
        catch (Exception error) when (SearchService.IsMisfit(error))
        {
            if ((await service.CheckAsync(collection, null, cancellationToken))?.ModelField() is null)
            {
                throw;
            }

            await service.EnsureAsync(collection, null, cancellationToken);
            return await SearchAsync();
        }
    }

    private Task Start(string collection)
    {
        lock (_running)
        {
            if (!_running.TryGetValue(collection, out var upgrade) || upgrade.IsCompleted)
            {
                _running[collection] = upgrade = Task.Run(() => UpgradeAsync(collection, lifetime.ApplicationStopping));
            }

            return upgrade;
        }
    }

    private async Task UpgradeAsync(string collection, CancellationToken cancellationToken)
    {
        var index = service.Open(service.IndexName(collection));
        var lacking = index.ListAsync(Filters.All(IsChunk, Lacking), [Schema.Document, Schema.Chunk], cancellationToken);
        await foreach (var entries in lacking.Chunk(RemoteIndex.MaxResults))
        {
            await _sender.MergeAsync(index, entries.Select(ChunkEntries.ForFilters), cancellationToken);
        }

        await Task.Delay(Pause + settings.Value.ReplicaLag, time, cancellationToken);
    }
}
