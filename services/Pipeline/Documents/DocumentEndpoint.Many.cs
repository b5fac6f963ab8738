using FabricRag.ServiceDefaults.Access;
using Grpc.Core;

namespace FabricRag.Pipeline.Documents;

// The calls on many documents at once.
internal sealed partial class DocumentEndpoint
{
    public override Task<DocumentFacets> GetDocumentFacets(GetDocumentFacetsRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Readable(request.Collection);
        return facets.CountAsync(collection, request.Filter, caller.Viewer, context.CancellationToken);
    }

    public override Task<ListJobsResponse> ListSkippedUploads(ListSkippedUploadsRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        return skipped.ListAsync(caller.Readable(request.Collection), request, caller.Viewer, context.CancellationToken);
    }

    public override async Task<DismissSkippedUploadsResponse> DismissSkippedUploads(
        DismissSkippedUploadsRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Writable(request.Collection);
        var dismissed = await skipped.DismissAsync(collection, request.JobIds, caller.Viewer, context.CancellationToken);
        return new() { Dismissed = dismissed };
    }

    public override async Task UpdateDocuments(
        UpdateDocumentsRequest request, IServerStreamWriter<ChangeDocumentsResponse> responseStream, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Writable(request.Collection);
        await foreach (var page in bulk.UpdateAsync(collection, request, caller.Viewer, context.CancellationToken))
        {
            await responseStream.WriteAsync(page, context.CancellationToken);
        }
    }

    public override async Task DeleteDocuments(
        DeleteDocumentsRequest request, IServerStreamWriter<ChangeDocumentsResponse> responseStream, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Writable(request.Collection);
        await foreach (var page in bulk.DeleteAsync(collection, request.Selection, caller.Viewer, context.CancellationToken))
        {
            await responseStream.WriteAsync(page, context.CancellationToken);
        }
    }
}
