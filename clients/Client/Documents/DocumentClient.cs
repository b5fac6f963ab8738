using FabricRag.Client.Calls;
using FabricRag.Contracts;

namespace FabricRag.Client;

/// <summary>Puts documents into collections and shows what is there.</summary>
public sealed partial class DocumentClient
{
    private readonly Service _pipeline;
    private readonly JobClient _jobs;
    private readonly DocumentService.DocumentServiceClient _documents;

    internal DocumentClient(Service pipeline, JobClient jobs) => (_pipeline, _jobs, _documents) = (pipeline, jobs, new(pipeline.Invoker));

    /// <summary>Makes files searchable, and gives one result for each as it ends. It rides out back-pressure and a restart of the stack.</summary>
    /// <param name="collection">It is made if need be.</param>
    /// <param name="files">Unchanged ones are not sent, and a bad one fails alone.</param>
    /// <param name="progress">Is told of each change to a file's job.</param>
    /// <param name="cancellationToken">Stops the sending and the waiting. Files that have arrived are still made searchable.</param>
    public IAsyncEnumerable<IngestResult> IngestAsync(
        string collection, IEnumerable<DocumentFile> files, IProgress<Job>? progress = null, CancellationToken cancellationToken = default) =>
        Producer.RunAsync<IngestResult>((report, token) => new Ingestion(_pipeline, _jobs, progress, report).RunAsync(collection, files, token), cancellationToken);

    /// <summary>Sends files as <see cref="IngestAsync"/> does, but gives each reply once the file is safe on disk, without waiting for its job.</summary>
    public IAsyncEnumerable<UploadResponse> UploadAsync(string collection, IEnumerable<DocumentFile> files, CancellationToken cancellationToken = default) =>
        Producer.RunAsync<UploadResponse>((report, token) => new Upload(_pipeline, collection, report).RunAsync(files, token), cancellationToken);

    /// <summary>Gives the documents that an ingest of these files would leave as they are. It changes nothing.</summary>
    public IAsyncEnumerable<Document> FindUnchangedAsync(string collection, IEnumerable<DocumentFile> files, CancellationToken cancellationToken = default) =>
        Producer.RunAsync<UploadResponse>((report, token) => new Upload(_pipeline, collection, report).CheckAsync(files, token), cancellationToken)
            .Select(reply => reply.Unchanged)
            .OfType<Document>();

    /// <summary>Lists a collection's documents by name.</summary>
    public IAsyncEnumerable<Document> ListAsync(string collection, CancellationToken cancellationToken = default) =>
        ListAsync(new ListDocumentsRequest { Collection = collection, PageSize = 1000 }, cancellationToken);

    /// <summary>Gives one page of that list, for a caller that pages by itself.</summary>
    public Task<ListDocumentsResponse> ListPageAsync(ListDocumentsRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _documents.ListDocumentsAsync(request, call), cancellationToken);

    /// <summary>Describes one document.</summary>
    public Task<Document> GetAsync(string collection, string name, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _documents.GetDocumentAsync(new() { Collection = collection, Name = name }, call), cancellationToken);

    /// <summary>Changes a document's tags or readers without embedding it again. The change is in force when the job succeeds.</summary>
    public Task<Job> UpdateAsync(UpdateDocumentRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _documents.UpdateDocumentAsync(request, call), cancellationToken);

    /// <summary>Removes a document from the index, the originals and every cache. It is gone when the job succeeds.</summary>
    public Task<Job> DeleteAsync(string collection, string name, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _documents.DeleteDocumentAsync(new() { Collection = collection, Name = name }, call), cancellationToken);

    /// <summary>Writes a document's file, as it was uploaded, to a stream.</summary>
    public async Task DownloadAsync(string collection, string name, Stream destination, CancellationToken cancellationToken = default)
    {
        var frames = _pipeline.StreamAsync(call => _documents.DownloadOriginal(new() { Collection = collection, Name = name }, call), cancellationToken);
        await foreach (var frame in frames.ConfigureAwait(false))
        {
            await destination.WriteAsync(frame.Data.Memory, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Gives the blocks of a document, or of one of its pages, in reading order.</summary>
    public IAsyncEnumerable<Block> ReadBlocksAsync(string collection, string name, int? page = null, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => _documents.ReadBlocks(Content(collection, name, page), call), cancellationToken).SelectMany(reply => reply.Blocks);

    /// <summary>Gives the chunks of a document, or of one of its pages, in order.</summary>
    public IAsyncEnumerable<Chunk> ReadChunksAsync(string collection, string name, int? page = null, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => _documents.ReadChunks(Content(collection, name, page), call), cancellationToken).SelectMany(reply => reply.Chunks);

    /// <summary>Draws one page of a PDF or an image as a PNG, in the orientation that boxes refer to.</summary>
    public async Task<byte[]> RenderPageAsync(RenderPageRequest request, CancellationToken cancellationToken = default)
    {
        using var png = new MemoryStream();
        await foreach (var frame in _pipeline.StreamAsync(call => _documents.RenderPage(request, call), cancellationToken).ConfigureAwait(false))
        {
            frame.Data.WriteTo(png);
        }

        return png.ToArray();
    }

    /// <summary>Gives the lines of one page of a PDF or an image, with the place of each word on its picture.</summary>
    public IAsyncEnumerable<PrintedLine> ReadPageTextAsync(
        string collection, string name, int page, CancellationToken cancellationToken = default)
    {
        var request = new ReadPageTextRequest { Collection = collection, Name = name, Page = page };
        return _pipeline.StreamAsync(call => _documents.ReadPageText(request, call), cancellationToken).SelectMany(reply => reply.Lines);
    }

    private static ReadContentRequest Content(string collection, string name, int? page) =>
        page is { } number ? new() { Collection = collection, Name = name, Page = number } : new() { Collection = collection, Name = name };
}
