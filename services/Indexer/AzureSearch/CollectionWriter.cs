using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Connections;
using Microsoft.Extensions.Options;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Replaces and deletes documents, on a service that has no transactions, no conditional writes and no prompt reads.</summary>
/// <remarks>
/// A write records its intent, uploads its chunks under keys of their own, waits until all are searchable, and only then adds the commit that
/// readers go by. The highest committed version wins, so writers need no lock. A crash at any step leaves the intent, which names all that is left over.
/// </remarks>
internal sealed class CollectionWriter(SearchService service, AzureClients azure, IOptions<AzureSearchSettings> settings, TimeProvider time)
{
    /// <summary>The age at which a write is taken for dead. A live one gives up at half of it, which leaves room for clocks that differ.</summary>
    public static readonly TimeSpan AbandonedAfter = TimeSpan.FromHours(4);

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private readonly BatchSender _sender = new(azure.Settings, time);

    public Task ReplaceAsync(ReplaceHeader header, IReadOnlyList<IndexedChunk> chunks, CancellationToken cancellationToken) =>
        WriteAsync(new() { Collection = header.Collection, Document = header.Document, Revision = header.Revision }, header, chunks, cancellationToken);

    public Task DeleteAsync(DeleteRequest request, CancellationToken cancellationToken) => WriteAsync(request, null, [], cancellationToken);

    /// <summary>Removes a collection's index, and leaves a deletion in its name that fences earlier revisions.</summary>
    public async Task DropAsync(string collection, long revision, CancellationToken cancellationToken)
    {
        if (revision > 0 && await IsFencedAsync(collection, revision, cancellationToken))
        {
            return;
        }

        // First, since a service that is at its limit of indexes has no room for the one that remembers.
        await service.DropAsync(collection, cancellationToken);
        if (revision > 0)
        {
            var version = Versions.Next(Digest.Of(collection), revision, isDeletion: true, []);
            var drop = new Marker(Kinds.Deletion, version, 0, time.GetUtcNow());
            await service.EnsureDropsIndexAsync(cancellationToken);
            await _sender.UploadAsync(service.Open(service.DropsIndexName), [drop.ToEntry()], cancellationToken);
            await WaitAsync(() => IsFencedAsync(collection, revision, cancellationToken), cancellationToken);

            // A late write may have made the index again meanwhile.
            await service.DropAsync(collection, cancellationToken);
        }
    }

    /// <summary>Removes what writes that died long ago left of a document.</summary>
    public async Task SweepAsync(RemoteIndex index, string documentKey, CancellationToken cancellationToken) =>
        await ClearUpAsync(index, await History.ReadAsync(index, [documentKey], cancellationToken), documentKey, null, cancellationToken);

    public bool IsAbandoned(Marker intent) => time.GetUtcNow() - intent.Written > AbandonedAfter;

    private async Task WriteAsync(DeleteRequest target, ReplaceHeader? header, IReadOnlyList<IndexedChunk> chunks, CancellationToken cancellationToken)
    {
        var key = Digest.Of(target.Document);
        var name = service.IndexName(target.Collection);
        var index = header is null ? service.Open(name) : service.OpenForChunks(name, header.Model);
        var history = History.Empty;
        async Task<History> ReadAsync() => history = await History.ReadAsync(index, [key], cancellationToken);

        try
        {
            await ReadAsync();
        }
        catch (Exception error) when (SearchService.IsMisfit(error))
        {
            if (await IsFencedAsync(target.Collection, target.Revision, cancellationToken))
            {
                return;
            }

            // A deletion makes the index too: it has to outlast a first write that is still on its way.
            await service.EnsureAsync(target.Collection, header?.Model, cancellationToken);
            await _sender.UploadAsync(index, header is null ? [] : [ModelEntry(header.Model)], cancellationToken);
            await ReadAsync();
        }

        var version = Versions.Next(key, target.Revision, isDeletion: header is null, history.Of(key).Select(marker => marker.Version));
        if (history.IsSuperseded(version))
        {
            return;
        }

        var intent = new Marker(Kinds.Intent, version, chunks.Count, time.GetUtcNow());
        await _sender.UploadAsync(index, [intent.ToEntry()], cancellationToken);
        if (header is not null && chunks.Count > 0)
        {
            await _sender.UploadAsync(index, ChunkEntries.Of(header, version, chunks), cancellationToken);

            // A newer write may remove these chunks before they have all been counted.
            var uploaded = Filters.All(Filters.Compare(Schema.Kind, "eq", Kinds.Chunk), Filters.Compare(Schema.Version, "eq", version));
            await WaitAsync(async () => await index.CountAsync(uploaded, cancellationToken) == chunks.Count || (await ReadAsync()).IsSuperseded(version), cancellationToken);
        }

        if (!history.IsSuperseded(version) && !await IsFencedAsync(target.Collection, target.Revision, cancellationToken))
        {
            var commit = intent with { Kind = header is null ? Kinds.Deletion : Kinds.Commit, Written = time.GetUtcNow() };
            if (commit.Written - intent.Written > AbandonedAfter / 2)
            {
                throw DomainErrors.Unavailable("Azure AI Search took too long to take the document's chunks.");
            }

            await _sender.UploadAsync(index, [commit.ToEntry()], cancellationToken);
            await WaitAsync(async () => (await ReadAsync()).IsHead(version) || history.IsSuperseded(version), cancellationToken);
        }

        await ClearUpAsync(index, history, key, intent, cancellationToken);
    }

    private static Entry ModelEntry(EmbeddingModel model) => new() { Id = Kinds.Model, Kind = Kinds.Model, Others = { [Schema.ModelField(model)] = model.Identity() } };

    /// <summary>Whether the collection has been dropped at this revision or a later one.</summary>
    private async Task<bool> IsFencedAsync(string collection, long revision, CancellationToken cancellationToken)
    {
        try
        {
            var key = Digest.Of(collection);
            var drops = await History.ReadAsync(service.Open(service.DropsIndexName), [key], cancellationToken);
            return drops.Head(key) is { } drop && revision <= Versions.Revision(drop.Version);
        }
        catch (Azure.RequestFailedException error) when (error.Status == 404)
        {
            return false;
        }
    }

    private async Task ClearUpAsync(RemoteIndex index, History history, string key, Marker? own, CancellationToken cancellationToken)
    {
        var versions = history.Of(key).Append(own).OfType<Marker>().GroupBy(marker => marker.Version).ToList();
        bool IsOver(IGrouping<string, Marker> version) => version.Key == own?.Version || version.Any(marker => marker.Kind != Kinds.Intent || IsAbandoned(marker));

        // Keys come from the markers, since a search would miss the chunks that were uploaded a moment ago.
        var losers = versions.Where(version => history.IsSuperseded(version.Key) || (IsOver(version) && !history.IsHead(version.Key)));
        await _sender.DeleteAsync(index, losers.SelectMany(version => version.First().ChunkIds), cancellationToken);

        // A writer that may still be uploading keeps its intent, in case it dies before it can clear up.
        var spent = versions.Where(IsOver).SelectMany(version => history.IsHead(version.Key)
            ? [$"{version.Key}-{Kinds.Intent}"]
            : new[] { Kinds.Intent, Kinds.Commit, Kinds.Deletion }.Select(kind => $"{version.Key}-{kind}"));
        await _sender.DeleteAsync(index, spent, cancellationToken);
    }

    private async Task WaitAsync(Func<Task<bool>> isSearchable, CancellationToken cancellationToken)
    {
        var start = time.GetTimestamp();
        for (var pause = FirstPause; !await isSearchable(); pause = pause < LongestPause / 2 ? pause * 2 : LongestPause)
        {
            if (time.GetElapsedTime(start) > settings.Value.VisibilityTimeout)
            {
                throw DomainErrors.Unavailable("Azure AI Search took a write but has not made it searchable in time. It may be overloaded.");
            }

            await Task.Delay(pause, time, cancellationToken);
        }

        await Task.Delay(settings.Value.ReplicaLag, time, cancellationToken);
    }
}
