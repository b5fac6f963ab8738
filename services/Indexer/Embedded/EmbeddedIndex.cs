using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Reading;
using FabricRag.Indexer.Embedded.Writing;

namespace FabricRag.Indexer.Embedded;

/// <summary>The provider that needs no server: a Lucene index on local disk for each collection.</summary>
internal sealed class EmbeddedIndex(IndexFolder folder, TimeProvider time, ILogger<EmbeddedIndex> logger) : IIndexProvider, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, CollectionIndex> _open = new();
    private readonly SemaphoreSlim _opening = new(1);

    // All of them, so that they share a commit.
    public int WritesAtOnce => int.MaxValue;

    public Task ReplaceAsync(ReplaceHeader header, IReadOnlyList<IndexedChunk> chunks, CancellationToken cancellationToken) =>
        WriteAsync(header.Collection, DocumentWrite.Replacing(header, chunks), cancellationToken);

    public Task DeleteAsync(DeleteRequest request, CancellationToken cancellationToken) =>
        WriteAsync(request.Collection, DocumentWrite.Deleting(request), cancellationToken);

    public async Task DropAsync(string collection, long revision, CancellationToken cancellationToken)
    {
        await _opening.WaitAsync(cancellationToken);
        try
        {
            if (revision > 0 && folder.Drops.Fences(collection, revision))
            {
                return;
            }

            // Recorded last, so that a drop which a crash cuts short is done again.
            await CloseAsync(collection);
            folder.Remove(collection);
            if (revision > 0)
            {
                folder.Drops.Record(collection, revision);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a folder in place while a search still reads from it.
            throw DomainErrors.Unavailable($"The files of collection '{collection}' are in use or cannot be removed.");
        }
        finally
        {
            _opening.Release();
        }
    }

    public async Task<GetRevisionsResponse> GetRevisionsAsync(GetRevisionsRequest request, CancellationToken cancellationToken)
    {
        using var snapshot = await ReadAsync(request.Collection, cancellationToken);
        var keys = request.Documents.Select(Schema.KeyOf).ToList();
        var versions = snapshot?.VersionsOf(keys) ?? [];
        GetRevisionsResponse response = new();
        foreach (var (document, key) in request.Documents.Zip(keys))
        {
            if (versions.TryGetValue(key, out var version) && !version.Deleted)
            {
                response.Revisions[document] = version.Revision;
            }
        }

        return response;
    }

    public async Task<FindResponse> FindAsync(FindRequest request, CancellationToken cancellationToken)
    {
        List<Snapshot> snapshots = [];
        try
        {
            foreach (var collection in request.OtherCollections.Prepend(request.Collection))
            {
                snapshots.Add(await ReadAsync(collection, cancellationToken) ?? throw CollectionErrors.NothingToSearch(collection));
                var model = snapshots[^1].Stamp.Model ?? throw CollectionErrors.NothingToSearch(collection);
                if (!request.Vector.IsEmpty && model != request.Model.Identity())
                {
                    throw DomainErrors.ModelMismatch(collection, model, request.Model.Identity());
                }
            }

            var corpus = snapshots is [var only] ? only.Corpus : new([.. snapshots.SelectMany(snapshot => snapshot.Segments)]);
            return HybridSearch.Find(corpus, request, cancellationToken);
        }
        finally
        {
            snapshots.ForEach(snapshot => snapshot.Dispose());
        }
    }

    public async IAsyncEnumerable<ScanResponse> ScanAsync(ScanRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        using var snapshot = await ReadAsync(request.Collection, cancellationToken);
        foreach (var response in snapshot is null ? [] : ChunkScan.Read(snapshot, request))
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return response;
        }
    }

    public async Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken)
    {
        ProviderCheck check = new() { Stage = "index", Provider = "Embedded (Lucene.NET)" };
        try
        {
            folder.TryWriting();
            var chunks = 0L;
            foreach (var collection in folder.Collections)
            {
                using var snapshot = await ReadAsync(collection, cancellationToken);
                chunks += snapshot?.Segments.Sum(segment => (long)segment.Chunks.Cardinality) ?? 0;
            }

            (check.Ok, check.Detail) = (true, $"Writable, and holds {chunks:N0} chunks.");
        }
        catch (DomainException error)
        {
            (check.Detail, check.Fix) = ("A collection cannot be opened.", error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            (check.Detail, check.Fix) = (error.Message, "Free some space in FabricRag__DataDirectory, and let the Indexer write there.");
        }

        return [check];
    }

    /// <summary>Opens every collection, so that a purge that a crash cut short goes on without waiting for a request.</summary>
    public async Task OpenAllAsync(CancellationToken cancellationToken)
    {
        foreach (var collection in folder.Collections)
        {
            try
            {
                await OpenAsync(collection, create: false, cancellationToken);
            }
            catch (DomainException error)
            {
                // The others still work, and each request for this one gets the same refusal.
                logger.OpenFailed(error, collection);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var collection in _open.Keys)
        {
            await CloseAsync(collection);
        }

        _opening.Dispose();
    }

    private async Task WriteAsync(string collection, DocumentWrite write, CancellationToken cancellationToken)
    {
        bool IsFenced() => folder.Drops.Fences(collection, write.Version.Revision);

        while (!IsFenced())
        {
            // A deletion makes the index too: it has to fence a first version that is still on its way.
            var index = await OpenAsync(collection, create: true, cancellationToken);

            // A drop may have come while the index was being opened.
            if (!IsFenced() && index!.TryEnqueue(write))
            {
                await write.Committed.Task.WaitAsync(cancellationToken);
                return;
            }
        }
    }

    private async ValueTask<Snapshot?> ReadAsync(string collection, CancellationToken cancellationToken) =>
        (await OpenAsync(collection, create: false, cancellationToken))?.TryRead();

    private async ValueTask<CollectionIndex?> OpenAsync(string collection, bool create, CancellationToken cancellationToken)
    {
        // Looking at the disk each time notices a folder that someone wiped under the running service.
        if (_open.TryGetValue(collection, out var index) && folder.Has(collection))
        {
            return index;
        }

        await _opening.WaitAsync(cancellationToken);
        try
        {
            if (!folder.Has(collection))
            {
                await CloseAsync(collection);
                if (!create)
                {
                    return null;
                }

                folder.Create(collection, CollectionWriter.CommitEmpty);
            }

            return _open.GetOrAdd(collection, _ => new CollectionIndex(collection, folder.Open(collection), time, logger));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            logger.OpenFailed(error, collection);
            throw IndexErrors.IsDamage(error) ? IndexErrors.Damaged(collection) : IndexErrors.WriteFailed(error);
        }
        finally
        {
            _opening.Release();
        }
    }

    private ValueTask CloseAsync(string collection) => _open.TryRemove(collection, out var index) ? index.DisposeAsync() : default;
}
