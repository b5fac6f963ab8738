using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;

namespace FabricRag.Query.Ask;

/// <summary>Reads documents from the index, as far as the asker and the question's filter allow.</summary>
internal sealed class DocumentReader(Stage<IndexerService.IndexerServiceClient> indexer, TimeProvider time)
{
    // The index reads a document from its start, which is not worth it for the neighbours of a chunk further in.
    private const int LastOrdinalToFollow = 5000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <param name="request">The question, with its filter.</param>
    /// <param name="caller">Whose read it is.</param>
    /// <param name="document">A document that a search for this question found.</param>
    /// <param name="read">Takes the chunks in order, and may stop early. It is run again after a transient failure.</param>
    /// <param name="cancellationToken">Stops the read.</param>
    public Task<T> ReadAsync<T>(
        AskRequest request,
        Caller caller,
        DocumentId document,
        Func<IAsyncEnumerable<Chunk>, ValueTask<T>> read,
        CancellationToken cancellationToken)
    {
        var scan = ScanFor(document.Collection, request.Filter.Within(document.Name), caller);
        return ScanAsync(
            scan, replies => read(replies.SelectMany(reply => reply.Chunks.Select(indexed => indexed.Chunk))), cancellationToken);
    }

    /// <summary>The chunks within reach of some hits of one document, by ordinal.</summary>
    /// <remarks>The hits alone still make an answer, so a read that fails or takes long gives none.</remarks>
    public async Task<Dictionary<int, Chunk>> ReadAroundAsync(
        AskRequest request, Caller caller, IEnumerable<Hit> hits, int reach, CancellationToken cancellationToken)
    {
        var followed = hits.Where(hit => hit.Chunk.Ordinal <= LastOrdinalToFollow).ToList();
        if (followed.Count == 0)
        {
            return [];
        }

        var last = followed.Max(hit => hit.Chunk.Ordinal) + reach;
        using var patience = new CancellationTokenSource(Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(patience.Token, cancellationToken);
        ValueTask<Dictionary<int, Chunk>> KeepNearAsync(IAsyncEnumerable<Chunk> chunks) => chunks
            .TakeWhile(chunk => chunk.Ordinal <= last)
            .Where(chunk => followed.Exists(hit => Math.Abs(chunk.Ordinal - hit.Chunk.Ordinal) <= reach))
            .DistinctBy(chunk => chunk.Ordinal)
            .ToDictionaryAsync(chunk => chunk.Ordinal, cancellationToken: either.Token);
        try
        {
            var near = await ReadAsync(request, caller, DocumentId.Of(followed[0]), KeepNearAsync, either.Token);

            // The document may have been replaced since the search, and two versions must not be mixed.
            var isSameVersion = followed.TrueForAll(hit => near.GetValueOrDefault(hit.Chunk.Ordinal)?.Text == hit.Chunk.Text);
            return isSameVersion ? near : [];
        }
        catch (Exception error) when (error is DomainException or RpcException or OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return [];
        }
    }

    /// <summary>Up to so many documents, in no particular order.</summary>
    public async Task<List<DocumentId>> ListAsync(AskRequest request, Caller caller, int most, CancellationToken cancellationToken)
    {
        List<DocumentId> documents = [];
        foreach (var collection in caller.CollectionsOf(request).TakeWhile(_ => documents.Count < most))
        {
            var scan = ScanFor(collection, request.Filter, caller);
            scan.NamesOnly = true;
            var room = most - documents.Count;
            var names = await ScanAsync(
                scan, replies => replies.Select(reply => reply.Document).Distinct().Take(room).ToListAsync(cancellationToken), cancellationToken);
            documents.AddRange(names.Select(name => new DocumentId(collection, name)));
        }

        return documents;
    }

    private static ScanRequest ScanFor(string collection, SearchFilter? filter, Caller caller)
    {
        var (rest, condition) = IndexFilter.Of(filter);
        return new() { Collection = caller.Readable(collection), Filter = rest, Condition = condition, Viewer = caller.Viewer };
    }

    private Task<T> ScanAsync<T>(
        ScanRequest scan, Func<IAsyncEnumerable<ScanResponse>, ValueTask<T>> read, CancellationToken cancellationToken) =>
        indexer.CallAsync(
            CallKind.Interactive,
            async (client, options) =>
            {
                using var call = client.Scan(scan, options);
                return await read(call.ResponseStream.ReadAllAsync(options.CancellationToken));
            },
            cancellationToken);
}
