using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Listing;
using FabricRag.Pipeline.Uploads;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;

namespace FabricRag.Pipeline.Documents;

internal sealed partial class DocumentEndpoint(
    UploadReader uploads,
    Intake intake,
    UnchangedFinder unchanged,
    TrialExtractor trials,
    DocumentFinder finder,
    DocumentEditor editor,
    BulkEditor bulk,
    FacetCounter facets,
    SkippedUploads skipped,
    ContentReader content,
    TimeProvider time)
    : DocumentService.DocumentServiceBase
{
    public override async Task Upload(IAsyncStreamReader<UploadRequest> requestStream, IServerStreamWriter<UploadResponse> responseStream, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var express = new ExpressAllowance();
        await foreach (var batch in uploads.ReadBatchesAsync(requestStream, caller, context.CancellationToken))
        {
            await WriteAsync(responseStream, await intake.AcceptAsync(batch, caller.Viewer, express, context.CancellationToken), context);
        }
    }

    public override async Task<FindUnchangedResponse> FindUnchanged(FindUnchangedRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Writable(request.Collection);
        if (request.Files.Count > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("files", $"One call takes up to {Paging.MaxItems} files.");
        }

        List<FileFingerprint> files = [.. request.Files.Select(file => new FileFingerprint(file) { Settings = DocumentRules.Normalize(file.Settings) })];
        var documents = await unchanged.FindAsync(collection, files, caller.Viewer, context.CancellationToken);
        return new() { Documents = { documents.Select(document => document.ToMessage()) } };
    }

    public override Task<ListDocumentsResponse> ListDocuments(ListDocumentsRequest request, ServerCallContext context) =>
        finder.ListAsync(Caller.Of(context).Readable(request.Collection), request, Caller.Of(context).Viewer, context.CancellationToken);

    public override async Task<Document> GetDocument(DocumentRequest request, ServerCallContext context) =>
        (await FindAsync(request.Collection, request.Name, context)).ToMessage();

    public override Task<Job> UpdateDocument(UpdateDocumentRequest request, ServerCallContext context) =>
        editor.UpdateAsync(Caller.Of(context).Writable(request.Collection), request, Caller.Of(context).Viewer, context.CancellationToken);

    public override Task<Job> DeleteDocument(DocumentRequest request, ServerCallContext context) =>
        editor.DeleteAsync(Caller.Of(context).Writable(request.Collection), request.Name, Caller.Of(context).Viewer, context.CancellationToken);

    public override async Task DownloadOriginal(DownloadOriginalRequest request, IServerStreamWriter<DownloadOriginalResponse> responseStream, ServerCallContext context)
    {
        await using var original = await content.OpenOriginalAsync(await FindAsync(request.Collection, request.Name, context), context.CancellationToken);
        await Frames.SendAsync(original, data => responseStream.WriteAsync(new() { Data = data }, context.CancellationToken), context.CancellationToken);
    }

    public override async Task ReadBlocks(ReadContentRequest request, IServerStreamWriter<ReadBlocksResponse> responseStream, ServerCallContext context)
    {
        var blocks = await content.ReadBlocksAsync(await FindAsync(request.Collection, request.Name, context), request.HasPage ? request.Page : null, context.CancellationToken);
        await WriteAsync(responseStream, Frames.Batch(blocks).Select(batch => new ReadBlocksResponse { Blocks = { batch } }), context);
    }

    public override async Task ReadChunks(ReadContentRequest request, IServerStreamWriter<ReadChunksResponse> responseStream, ServerCallContext context)
    {
        var chunks = await content.ReadChunksAsync(await FindAsync(request.Collection, request.Name, context), request.HasPage ? request.Page : null, context.CancellationToken);
        await WriteAsync(responseStream, Frames.Batch(chunks).Select(batch => new ReadChunksResponse { Chunks = { batch } }), context);
    }

    public override async Task RenderPage(RenderPageRequest request, IServerStreamWriter<RenderPageResponse> responseStream, ServerCallContext context)
    {
        var document = await FindAsync(request.Collection, request.Name, context);
        await WriteAsync(responseStream, await content.RenderAsync(document, request.Page, request.Width, context.CancellationToken), context);
    }

    public override async Task ReadPageText(
        ReadPageTextRequest request, IServerStreamWriter<ReadPageTextResponse> responseStream, ServerCallContext context)
    {
        var document = await FindAsync(request.Collection, request.Name, context);
        var lines = await content.ReadPageTextAsync(document, request.Page, context.CancellationToken);
        await WriteAsync(responseStream, Frames.Batch(lines).Select(batch => new ReadPageTextResponse { Lines = { batch } }), context);
    }

    public override async Task Extract(IAsyncStreamReader<ExtractRequest> requestStream, IServerStreamWriter<ExtractResponse> responseStream, ServerCallContext context)
    {
        // Extraction may be paid by the page.
        if (Caller.Of(context).Writes.Count == 0)
        {
            throw DomainErrors.PermissionDenied("This needs the writer role on some collection.");
        }

        await WriteAsync(responseStream, await responseStream.KeepAliveAsync(trials.ExtractAsync(requestStream, context.CancellationToken), time), context);
    }

    private static async Task WriteAsync<T>(IServerStreamWriter<T> stream, IEnumerable<T> messages, ServerCallContext context)
    {
        foreach (var message in messages)
        {
            await stream.WriteAsync(message, context.CancellationToken);
        }
    }

    private Task<DocumentRecord> FindAsync(string collection, string name, ServerCallContext context) =>
        finder.FindAsync(Caller.Of(context).Readable(collection), name, Caller.Of(context).Viewer, context.CancellationToken);
}
