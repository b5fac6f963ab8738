using System.Runtime.CompilerServices;
using FabricRag.Contracts.Stages;
using Microsoft.Extensions.Options;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Reads collections, and gives of each document only its committed version, whole.</summary>
/// <remarks>
/// The index may also hold a version that is half uploaded or half removed. Chunks are sound when their version was the document's head
/// both before and after they were read; a read that met others is made again without them.
/// </remarks>
internal sealed class CollectionReader(
    SearchService service, FilterUpgrade upgrade, IOptions<AzureSearchSettings> settings, TimeProvider time)
{
    private const int MaxAttempts = 10;
    private const int ScanDocuments = 100;

    // A commit this much older than a search came before it, whatever the writer's clock. That spares most searches a second attempt.
    private static readonly TimeSpan ClockMargin = TimeSpan.FromSeconds(10);

    public async Task<FindResponse> FindAsync(FindRequest request, CancellationToken cancellationToken)
    {
        var model = request.Vector.IsEmpty ? null : request.Model;
        return await ReadAsync(request.Collection, model, index => FindAsync(index, request, cancellationToken), cancellationToken)
            ?? throw CollectionErrors.NothingToSearch(request.Collection);
    }

    public async Task<GetRevisionsResponse> GetRevisionsAsync(GetRevisionsRequest request, CancellationToken cancellationToken)
    {
        var history = await ReadAsync(request.Collection, null, index => History.ReadAsync(index, request.Documents.Select(Digest.Of), cancellationToken), cancellationToken);
        var response = new GetRevisionsResponse();
        foreach (var document in request.Documents)
        {
            if (history?.Head(Digest.Of(document)) is { Kind: Kinds.Commit } head)
            {
                response.Revisions[document] = Versions.Revision(head.Version);
            }
        }

        return response;
    }

    public async IAsyncEnumerable<ScanResponse> ScanAsync(ScanRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var committed = Filters.All(Filters.Compare(Schema.Kind, "eq", Kinds.Commit), Filters.Documents(request.Filter));
        async Task<List<Marker>> ListCommitsAsync(RemoteIndex index)
        {
            await upgrade.RequireAsync(request.Collection, index, request.Filter, request.Condition, cancellationToken);
            return await Marker.ListAsync(index, committed, cancellationToken).ToListAsync(cancellationToken);
        }

        var commits = await ReadAsync(request.Collection, null, ListCommitsAsync, cancellationToken);
        var index = service.Open(service.IndexName(request.Collection));
        foreach (var group in InGroups(commits?.DistinctBy(commit => commit.DocumentKey) ?? [], IsOneChunkEach(request)))
        {
            foreach (var entries in await ReadDocumentsAsync(index, group, request, cancellationToken))
            {
                foreach (var message in ChunkEntries.ToScan(entries[0].Document!, entries, ChunkEntries.ToChunk))
                {
                    yield return message;
                }
            }
        }
    }

    // Small documents are read together, and a large one alone.
    private static IEnumerable<List<string>> InGroups(IEnumerable<Marker> commits, bool isOneChunkEach)
    {
        List<string> keys = [];
        var chunks = 0;
        foreach (var commit in commits)
        {
            keys.Add(commit.DocumentKey);
            chunks += isOneChunkEach ? 1 : commit.ChunkCount;
            if (chunks >= RemoteIndex.MaxResults || keys.Count == ScanDocuments)
            {
                yield return keys;
                (keys, chunks) = ([], 0);
            }
        }

        yield return keys;
    }

    // A filter on fields may pass any of a document's chunks, and not its first.
    private static bool IsOneChunkEach(ScanRequest request) =>
        request is { NamesOnly: true, Condition: null, Filter: null or { Fields.Count: 0 } };

    private static async Task<List<List<Entry>>> ReadDocumentsAsync(RemoteIndex index, List<string> keys, ScanRequest request, CancellationToken cancellationToken)
    {
        IReadOnlyList<string> fields = request.WithVectors ? [.. ChunkEntries.Fields, Schema.ContentVector] : ChunkEntries.Fields;
        List<List<Entry>> documents = [];
        var history = await History.ReadAsync(index, keys, cancellationToken);
        for (var attempt = 1; keys.Select(history.Head).Where(head => head?.Kind == Kinds.Commit).Select(head => head!.Version).ToList() is [_, ..] versions; attempt++)
        {
            if (attempt > MaxAttempts)
            {
                throw DomainErrors.Unavailable("A document is being replaced faster than it can be read.");
            }

            var wanted = IsOneChunkEach(request)
                ? Filters.In(Schema.Id, versions.Select(version => Versions.ChunkId(version, 0)))
                : Filters.In(Schema.Version, versions);
            var filter = Filters.All(Filters.Chunks(request.Filter, request.Condition, request.Viewer), wanted);
            var entries = await index.ListAsync(filter, fields, cancellationToken).ToListAsync(cancellationToken);
            history = await History.ReadAsync(index, keys, cancellationToken);
            documents.AddRange(entries.GroupBy(entry => entry.Version!).Where(version => history.IsHead(version.Key)).Select(version => version.ToList()));
            keys = [.. versions.Where(version => !history.IsHead(version)).Select(Versions.DocumentKey)];
        }

        return documents;
    }

    private async Task<FindResponse> FindAsync(RemoteIndex index, FindRequest request, CancellationToken cancellationToken)
    {
        await upgrade.RequireAsync(request.Collection, index, request.Filter, request.Condition, cancellationToken);
        var wanted = Filters.Chunks(request.Filter, request.Condition, request.Viewer);
        var search = new ChunkSearch(request, Schema.WordFields, ChunkEntries.Fields, settings.Value.SemanticRanker);
        var longBefore = time.GetUtcNow() - ClockMargin - settings.Value.ReplicaLag;
        var before = History.Empty;
        HashSet<string> met = [];
        for (var attempt = 1; ; attempt++)
        {
            var excluded = met.Where(version => !before.IsHead(version)).ToList();
            var filter = Filters.All(wanted, excluded.Count > 0 ? $"not {Filters.In(Schema.Version, excluded)}" : null);
            var found = await search.RunAsync(index, filter, cancellationToken);
            met.UnionWith(found.Select(hit => hit.Entry.Version!));
            var after = await History.ReadAsync(index, met.Select(Versions.DocumentKey), cancellationToken);

            bool IsSound(string version) => after.IsHead(version) && (before.IsHead(version) || after.Head(Versions.DocumentKey(version))!.Written < longBefore);
            var sound = found.FindAll(hit => IsSound(hit.Entry.Version!));

            // A version that was left out may have become the head since, and its document would then be missing.
            var settled = sound.Count == found.Count && excluded.Select(Versions.DocumentKey).All(key => before.Head(key) == after.Head(key));
            if (settled || attempt == MaxAttempts)
            {
                return new() { Candidates = { sound.Select(hit => ChunkEntries.ToCandidate(hit.Entry, hit.Candidate)) } };
            }

            before = after;
        }
    }

    /// <summary>Null when there is no such collection. The index's definition is fetched only to explain a failure.</summary>
    private async Task<T?> ReadAsync<T>(string collection, EmbeddingModel? model, Func<RemoteIndex, Task<T>> read, CancellationToken cancellationToken)
        where T : class
    {
        var index = service.Open(service.IndexName(collection), model);
        try
        {
            return await read(index);
        }
        catch (Exception error) when (SearchService.IsMisfit(error))
        {
            return (await service.CheckAsync(collection, model, cancellationToken))?.ModelField() is null ? null : await read(index);
        }
    }
}
