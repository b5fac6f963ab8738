using System.Collections.Concurrent;
using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Web.Tests.Support;

/// <summary>Keeps uploads as pending documents, each with a job whose id is the document's name.</summary>
internal sealed class FakeDocuments : DocumentService.DocumentServiceBase
{
    public ConcurrentDictionary<string, (Document Document, byte[] Content)> Stored { get; } = [];

    /// <summary>Whether each upload was marked as bulk.</summary>
    public ConcurrentDictionary<string, bool> Bulk { get; } = [];

    public int LargestPage { get; private set; }

    public DocumentSelection? Deleted { get; private set; }

    public override Task<FindUnchangedResponse> FindUnchanged(FindUnchangedRequest request, ServerCallContext context) => Task.FromResult(new FindUnchangedResponse());

    public override async Task Upload(IAsyncStreamReader<UploadRequest> requestStream, IServerStreamWriter<UploadResponse> responseStream, ServerCallContext context)
    {
        var (header, content) = (new UploadHeader(), new List<byte>());
        await foreach (var frame in requestStream.ReadAllAsync())
        {
            header = frame.Header ?? header;
            content.AddRange(frame.Data.Span);
            if (frame.End is not null)
            {
                Bulk[header.Name] = header.Bulk;
                Stored[header.Name] = (new() { Name = header.Name, JobId = header.Name, Status = DocumentStatus.Pending, Settings = header.Settings }, [.. content]);
                content.Clear();
                await responseStream.WriteAsync(new() { Name = header.Name, Job = new() { Id = header.Name, State = JobState.Queued } });
            }
        }
    }

    public override Task<ListDocumentsResponse> ListDocuments(ListDocumentsRequest request, ServerCallContext context)
    {
        var matching = Stored.Values.Select(stored => stored.Document)
            .Where(document => document.Name.Contains(request.Filter?.NameContains ?? "", StringComparison.Ordinal))
            .OrderBy(document => document.Name, StringComparer.Ordinal)
            .ToList();
        var page = matching.Skip(request.Skip).Take(request.PageSize > 0 ? request.PageSize : 100);
        LargestPage = Math.Max(LargestPage, request.PageSize);
        return Task.FromResult(new ListDocumentsResponse { Documents = { page }, TotalSize = matching.Count });
    }

    public override Task<DocumentFacets> GetDocumentFacets(GetDocumentFacetsRequest request, ServerCallContext context) =>
        Task.FromResult(new DocumentFacets { Documents = Stored.Count });

    public override Task<ListJobsResponse> ListSkippedUploads(ListSkippedUploadsRequest request, ServerCallContext context) =>
        Task.FromResult(new ListJobsResponse());

    public override Task<Document> GetDocument(DocumentRequest request, ServerCallContext context) =>
        Task.FromResult(Stored.GetValueOrDefault(request.Name).Document ?? new() { Name = request.Name });

    public override Task DeleteDocuments(
        DeleteDocumentsRequest request, IServerStreamWriter<ChangeDocumentsResponse> responseStream, ServerCallContext context)
    {
        Deleted = request.Selection;
        return responseStream.WriteAsync(new() { Outcomes = { new DocumentOutcome { Name = "any", Job = new() } } });
    }

    public override Task ReadBlocks(
        ReadContentRequest request, IServerStreamWriter<ReadBlocksResponse> responseStream, ServerCallContext context) =>
        responseStream.WriteAsync(new() { Blocks = { new Block { Kind = BlockKind.Paragraph, Text = FakeQuery.Hit.Chunk.Text } } });

    public override Task ReadChunks(ReadContentRequest request, IServerStreamWriter<ReadChunksResponse> responseStream, ServerCallContext context) =>
        responseStream.WriteAsync(new() { Chunks = { FakeQuery.Hit.Chunk, Enumerable.Range(1, 20).Select(ordinal => new Chunk { Ordinal = ordinal, Text = new('x', 1000) }) } });

    public override Task DownloadOriginal(DownloadOriginalRequest request, IServerStreamWriter<DownloadOriginalResponse> responseStream, ServerCallContext context) =>
        Stored.TryGetValue(request.Name, out var stored)
            ? responseStream.WriteAsync(new() { Data = ByteString.CopyFrom(stored.Content) })
            : throw DomainErrors.NotFound("There is no such document.");
}
