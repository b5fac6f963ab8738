using System.Runtime.CompilerServices;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Connections;
using Microsoft.Extensions.Options;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Keeps collections in Azure AI Search. It holds no state, so any number of replicas can run.</summary>
internal sealed class AzureSearchProvider(
    SearchService service, CollectionReader reader, CollectionWriter writer, NotebookReader notebooks, IOptions<AzureSearchSettings> settings) : IIndexProvider
{
    private const string Stage = "index";

    // Each is several requests, and the service throttles a flood.
    public int WritesAtOnce => 32;

    public Task ReplaceAsync(ReplaceHeader header, IReadOnlyList<IndexedChunk> chunks, CancellationToken cancellationToken) =>
        WriteAsync(header.Collection, () => writer.ReplaceAsync(header, chunks, cancellationToken));

    public Task DeleteAsync(DeleteRequest request, CancellationToken cancellationToken) =>
        WriteAsync(request.Collection, () => writer.DeleteAsync(request, cancellationToken));

    public Task DropAsync(string collection, long revision, CancellationToken cancellationToken) =>
        WriteAsync(collection, () => writer.DropAsync(collection, revision, cancellationToken));

    public Task<GetRevisionsResponse> GetRevisionsAsync(GetRevisionsRequest request, CancellationToken cancellationToken) =>
        Notebook(request.Collection) is null ? ExplainedAsync(reader.GetRevisionsAsync(request, cancellationToken)) : Task.FromResult(new GetRevisionsResponse());

    public async Task<FindResponse> FindAsync(FindRequest request, CancellationToken cancellationToken)
    {
        if (request.OtherCollections.Count == 0)
        {
            return await FindInOneAsync(request, cancellationToken);
        }

        var collections = request.OtherCollections.Prepend(request.Collection).ToList();
        var responses = await Task.WhenAll(
            collections.Select(collection => FindInOneAsync(new(request) { Collection = collection }, cancellationToken)));
        FindResponse all = new();
        foreach (var (collection, response) in collections.Zip(responses))
        {
            foreach (var candidate in response.Candidates)
            {
                candidate.OtherCollection = collection == request.Collection ? "" : collection;
                all.Candidates.Add(candidate);
            }
        }

        PooledKeywords.Score(request.Text, all.Candidates);
        return all;
    }

    public async IAsyncEnumerable<ScanResponse> ScanAsync(ScanRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var scan = Notebook(request.Collection) is { } notebook ? notebooks.ScanAsync(notebook, request, cancellationToken) : reader.ScanAsync(request, cancellationToken);
        await using var messages = scan.GetAsyncEnumerator(cancellationToken);
        while (await ExplainedAsync(messages.MoveNextAsync().AsTask()))
        {
            yield return messages.Current;
        }
    }

    public async Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken)
    {
        try
        {
            foreach (var (collection, notebook) in settings.Value.Notebooks)
            {
                if (await notebooks.FindFaultAsync(notebook, cancellationToken) is { } fault)
                {
                    return [new AzureFailure(fault, $"Correct FabricRag:AzureSearch:Notebooks:{collection}:Index.").ToCheck(Stage, SearchService.Description.Name)];
                }
            }

            // Listing indexes and searching one take different roles.
            var names = await service.ListAsync(cancellationToken).ToListAsync(cancellationToken);
            foreach (var name in names.Take(1))
            {
                await service.Open(name).CountAsync(null, cancellationToken);
            }

            var detail = $"{service.Connection.Endpoint.Host}; indexes: {names.Count}; semantic ranker: {(settings.Value.SemanticRanker ? "on" : "off")}";
            return [new() { Stage = Stage, Provider = SearchService.Description.Name, Ok = true, Detail = detail }];
        }
        catch (Exception error) when (Explain(error) is { } failure)
        {
            return [failure.ToCheck(Stage, SearchService.Description.Name)];
        }
    }

    private NotebookSettings? Notebook(string collection) => settings.Value.Notebooks.GetValueOrDefault(collection);

    private Task<FindResponse> FindInOneAsync(FindRequest request, CancellationToken cancellationToken) =>
        ExplainedAsync(Notebook(request.Collection) is { } notebook
            ? notebooks.FindAsync(notebook, request, cancellationToken)
            : reader.FindAsync(request, cancellationToken));

    private AzureFailure? Explain(Exception error) => SearchService.Description.Explain(error, service.Connection);

    private async Task WriteAsync(string collection, Func<Task> write)
    {
        if (Notebook(collection) is { } notebook)
        {
            throw DomainErrors.FailedPrecondition($"Collection '{collection}' is the notebooks' index '{notebook.Index}', which is read-only here. Use another collection.");
        }

        try
        {
            await write();
        }
        catch (Exception error) when (Explain(error) is { } failure)
        {
            // An index that is dropped under a write is made again when the write is repeated.
            throw (failure with { Transient = failure.Transient || error is Azure.RequestFailedException { Status: 404 } }).ToException();
        }
    }

    private async Task<T> ExplainedAsync<T>(Task<T> read)
    {
        try
        {
            return await read;
        }
        catch (Exception error) when (Explain(error) is { } failure)
        {
            throw failure.ToException();
        }
    }
}
