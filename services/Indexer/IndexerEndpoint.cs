using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Calls;
using FabricRag.ServiceDefaults.Telemetry;
using Grpc.Core;

namespace FabricRag.Indexer;

internal sealed class IndexerEndpoint(IIndexProvider index, StageMeter meter) : IndexerService.IndexerServiceBase
{
    public override async Task Replace(
        IAsyncStreamReader<ReplaceRequest> requestStream,
        IServerStreamWriter<ReplaceResponse> responseStream,
        ServerCallContext context)
    {
        List<ReplaceRequest> documents = [];
        await foreach (var request in requestStream.ReadAllAsync(context.CancellationToken))
        {
            if (request.Header is not null)
            {
                documents.Add(request);
            }
            else
            {
                (documents.LastOrDefault() ?? throw Batches.MissingHeader()).Chunks.Add(request.Chunks);
            }
        }

        var items = documents.Select(document => new BatchItem<ReplaceResponse>(
            document.Header.TraceParent, () => ReplaceOneAsync(document, context.CancellationToken)));
        await responseStream.AnswerAsync(items, index.WritesAtOnce, context);
    }

    public override async Task<DeleteResponse> Delete(DeleteRequest request, ServerCallContext context)
    {
        RequestChecks.CheckWrite(request.Document, request.Revision);
        request.Collection = CollectionName.Parse(request.Collection);
        await index.DeleteAsync(request, context.CancellationToken);
        return new();
    }

    public override async Task<DropResponse> Drop(DropRequest request, ServerCallContext context)
    {
        await index.DropAsync(CollectionName.Parse(request.Collection), request.Revision, context.CancellationToken);
        return new();
    }

    public override Task<GetRevisionsResponse> GetRevisions(GetRevisionsRequest request, ServerCallContext context)
    {
        RequestChecks.Check(request);
        request.Collection = CollectionName.Parse(request.Collection);
        return index.GetRevisionsAsync(request, context.CancellationToken);
    }

    public override async Task<FindResponse> Find(FindRequest request, ServerCallContext context)
    {
        RequestChecks.Check(request);
        request.Collection = CollectionName.Parse(request.Collection);

        for (var i = 0; i < request.OtherCollections.Count; i++)
        {
            request.OtherCollections[i] = CollectionName.Parse(request.OtherCollections[i]);
        }

        using var run = meter.Start("find");
        var response = await index.FindAsync(request, context.CancellationToken);
        run.Complete(response.Candidates.Count);
        return response;
    }

    public override async Task Scan(
        ScanRequest request, IServerStreamWriter<ScanResponse> responseStream, ServerCallContext context)
    {
        RequestChecks.Check(request.Filter);
        request.Collection = CollectionName.Parse(request.Collection);
        await foreach (var response in index.ScanAsync(request, context.CancellationToken))
        {
            await responseStream.WriteAsync(response, context.CancellationToken);
        }
    }

    private async Task<List<ReplaceResponse>> ReplaceOneAsync(
        ReplaceRequest document, CancellationToken cancellationToken)
    {
        RequestChecks.Check(document.Header, document.Chunks);
        document.Header.Collection = CollectionName.Parse(document.Header.Collection);

        using var run = meter.Start("index");
        await index.ReplaceAsync(document.Header, document.Chunks, cancellationToken);
        run.Complete(document.Chunks.Count);
        return [];
    }
}
