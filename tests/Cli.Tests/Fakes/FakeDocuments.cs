using System.Security.Cryptography;
using System.Text;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace FabricRag.Cli.Tests.Fakes;

/// <summary>A file that says "corrupt" fails, one named *.bin is skipped, and a PDF has two pages.</summary>
internal sealed class FakeDocuments(FakeStack stack) : DocumentService.DocumentServiceBase
{
    public override async Task Upload(IAsyncStreamReader<UploadRequest> requestStream, IServerStreamWriter<UploadResponse> responseStream, ServerCallContext context)
    {
        await stack.StepAsync("Upload", context);
        UploadHeader? header = null;
        List<byte> content = [];
        await foreach (var frame in requestStream.ReadAllAsync())
        {
            header = frame.Header ?? header;
            content.AddRange(frame.Data.Span);
            if (frame.Header is { Bulk: true })
            {
                stack.Bulk.Enqueue(frame.Header.Name);
            }

            if (frame.End is not null)
            {
                await stack.StepAsync("file", context);
                await responseStream.WriteAsync(new() { Name = header!.Name, Job = Store(header, [.. content]) });
                (header, content) = (null, []);
            }
        }

        if (header is not null)
        {
            throw DomainErrors.InvalidArgument("end", "The last file has no end frame.");
        }
    }

    public override async Task<FindUnchangedResponse> FindUnchanged(FindUnchangedRequest request, ServerCallContext context)
    {
        await stack.StepAsync("FindUnchanged", context);
        var known = request.Files.Select(file => (File: file, stack.Documents.GetValueOrDefault((request.Collection, file.Name)).Document));
        return new() { Documents = { known.Where(pair => pair.Document?.Sha256 == pair.File.Sha256 && Equals(pair.Document.Settings, pair.File.Settings)).Select(pair => pair.Document) } };
    }

    public override Task<ListDocumentsResponse> ListDocuments(ListDocumentsRequest request, ServerCallContext context)
    {
        var names = stack.Names(request.Collection).ToList() is { Count: > 0 } all ? all : throw DomainErrors.NoSuchCollection(request.Collection);
        var page = names.Where(name => string.CompareOrdinal(name, request.PageToken) > 0).Take(stack.DocumentsInPage).ToList();
        return Task.FromResult(new ListDocumentsResponse
        {
            Documents = { page.Select(name => Find(request.Collection, name).Document) },
            NextPageToken = page.Count == stack.DocumentsInPage ? page[^1] : "",
        });
    }

    public override Task<Document> GetDocument(DocumentRequest request, ServerCallContext context) => Task.FromResult(Find(request.Collection, request.Name).Document);

    public override Task<Job> UpdateDocument(UpdateDocumentRequest request, ServerCallContext context)
    {
        stack.Requests.Enqueue(request);
        var (document, content) = Find(request.Collection, request.Name);
        var settings = document.Settings?.Clone() ?? new();
        Replace(settings.Tags, request.Tags?.Values);
        Replace(settings.Readers, request.Readers?.Values);
        if (request.ClearMetadata)
        {
            settings.Metadata.Clear();
        }

        settings.Metadata.MergeFrom(request.Metadata);
        settings.SourceUrl = request.HasSourceUrl ? request.SourceUrl : settings.SourceUrl;
        stack.Documents[(request.Collection, request.Name)] = (new(document) { Settings = settings }, content);
        return Task.FromResult(stack.Submit(new() { Document = document.Name, State = JobState.Succeeded }));
    }

    public override Task<Job> DeleteDocument(DocumentRequest request, ServerCallContext context) => stack.Documents.TryRemove((request.Collection, request.Name), out _)
        ? Task.FromResult(stack.Submit(new() { Kind = JobKind.Delete, Document = request.Name, State = JobState.Succeeded }))
        : throw DomainErrors.NotFound("There is no such document.");

    public override async Task DownloadOriginal(DownloadOriginalRequest request, IServerStreamWriter<DownloadOriginalResponse> responseStream, ServerCallContext context)
    {
        await stack.StepAsync("Download", context);
        foreach (var frame in Find(request.Collection, request.Name).Content.Chunk(1 << 18))
        {
            await responseStream.WriteAsync(new() { Data = ByteString.CopyFrom(frame) });
        }
    }

    public override async Task Extract(IAsyncStreamReader<ExtractRequest> requestStream, IServerStreamWriter<ExtractResponse> responseStream, ServerCallContext context)
    {
        await stack.StepAsync("Extract", context);
        var text = string.Concat(await requestStream.ReadAllAsync().Select(frame => frame.Data.ToStringUtf8()).ToListAsync());
        await responseStream.WriteAsync(new() { Blocks = { new Block { Kind = BlockKind.Paragraph, Text = text, Page = 1 } }, Summary = new() { Warnings = { "Page 2 is blank." } } });
    }

    private static void Replace(RepeatedField<string> values, IEnumerable<string>? replacement)
    {
        if (replacement is not null)
        {
            values.Clear();
            values.Add(replacement);
        }
    }

    private (Document Document, byte[] Content) Find(string collection, string name) =>
        stack.Documents.TryGetValue((collection, name), out var found) ? found : throw DomainErrors.NotFound("There is no such document.");

    private Job Store(UploadHeader header, byte[] content)
    {
        stack.Received.Enqueue(header.Name);
        var job = new Job { Kind = JobKind.Ingest, Collection = header.Collection, Document = header.Name };
        if (header.Name.EndsWith(".bin", StringComparison.Ordinal))
        {
            return stack.Submit(new(job) { State = JobState.Skipped, Error = "Unknown type." });
        }

        if (Encoding.UTF8.GetString(content) == "corrupt")
        {
            return stack.Submit(new(job) { State = JobState.Failed, Error = "The file is damaged." });
        }

        var summary = new ExtractionSummary();
        if (header.Name.EndsWith(".pdf", StringComparison.Ordinal))
        {
            summary.Pages = job.Pages = 2;
        }

        job.Replaced = stack.Documents.ContainsKey((header.Collection, header.Name));
        stack.Documents[(header.Collection, header.Name)] = (
            new()
            {
                Name = header.Name,
                Status = DocumentStatus.Ready,
                Searchable = true,
                Settings = header.Settings,
                Size = content.Length,
                Sha256 = Convert.ToHexStringLower(SHA256.HashData(content)),
                Summary = summary,
                Chunks = 1,
            },
            content);
        return stack.Submit(new(job) { State = JobState.Succeeded, Chunks = 1 });
    }
}
