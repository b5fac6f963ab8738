using System.Text;
using FabricRag.Contracts;
using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Testing;

/// <summary>Pipeline's API as tests use it: plain calls with no retries, on one collection.</summary>
public sealed class PipelineCalls(ChannelBase channel, string collection = "default")
{
    /// <summary>How long a test waits before it calls something hung.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public DocumentService.DocumentServiceClient Documents { get; } = new(channel);

    public JobService.JobServiceClient Jobs { get; } = new(channel);

    public CollectionService.CollectionServiceClient Collections { get; } = new(channel);

    private static CallOptions Options => new(deadline: DateTime.UtcNow + Patience);

    public async Task<List<UploadResponse>> UploadAsync(IEnumerable<(string Name, byte[] Bytes)> files, DocumentSettings? settings = null, bool bulk = false)
    {
        using var call = Documents.Upload(Options);
        var responses = call.ResponseStream.ReadAllAsync().ToListAsync();
        await call.SendAllAsync(files.SelectMany(file => (UploadRequest[])
        [
            new() { Header = new() { Collection = collection, Name = file.Name, Settings = settings, Bulk = bulk } },
            .. file.Bytes.Chunk(512 * 1024).Select(frame => new UploadRequest { Data = ByteString.CopyFrom(frame) }),
            new() { End = new() },
        ]));
        return await responses;
    }

    public async Task<UploadResponse> UploadAsync(string name, string text, DocumentSettings? settings = null) =>
        (await UploadAsync([(name, Encoding.UTF8.GetBytes(text))], settings)).Single();

    /// <summary>Uploads a text and gives its job once that has ended.</summary>
    public async Task<Job> IngestAsync(string name, string text, DocumentSettings? settings = null) => await WaitAsync((await UploadAsync(name, text, settings)).Job);

    public async Task<List<Job>> IngestAsync(IEnumerable<(string Name, string Text)> files) =>
        await WaitAsync((await UploadAsync(files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text))))).Select(response => response.Job.Id));

    public async Task<Job> WaitAsync(Job job) => (await WaitAsync([job.Id])).Single();

    /// <summary>Gives the jobs, in the same order, once all have ended.</summary>
    public async Task<List<Job>> WaitAsync(IEnumerable<string> ids)
    {
        var request = new WatchJobsRequest { Ids = { ids } };
        using var call = Jobs.WatchJobs(request, Options);
        Dictionary<string, Job> latest = [];
        await foreach (var job in call.ResponseStream.ReadAllAsync().SelectMany(response => response.Jobs))
        {
            latest[job.Id] = job;
        }

        return [.. request.Ids.Select(id => latest[id])];
    }

    public Task<Document> GetAsync(string name) => Documents.GetDocumentAsync(new() { Collection = collection, Name = name }, Options).ResponseAsync;

    public async Task<IList<Document>> ListAsync() => (await Documents.ListDocumentsAsync(new() { Collection = collection, PageSize = 1000 }, Options)).Documents;

    public Task<Job> DeleteAsync(string name) => Documents.DeleteDocumentAsync(new() { Collection = collection, Name = name }, Options).ResponseAsync;

    public Task<Job> UpdateAsync(UpdateDocumentRequest request) =>
        Documents.UpdateDocumentAsync(new(request) { Collection = collection }, Options).ResponseAsync;

    public Task<Job> CancelAsync(Job job) => Jobs.CancelJobAsync(new() { Id = job.Id }, Options).ResponseAsync;

    public Task<Job> RetryAsync(Job job) => Jobs.RetryJobAsync(new() { Id = job.Id }, Options).ResponseAsync;

    public async Task<string> DownloadAsync(string name)
    {
        using var call = Documents.DownloadOriginal(new() { Collection = collection, Name = name }, Options);
        return Encoding.UTF8.GetString(await call.ResponseStream.ReadAllAsync().SelectMany(frame => frame.Data).ToArrayAsync());
    }

    public async Task<List<Chunk>> ReadChunksAsync(string name)
    {
        using var call = Documents.ReadChunks(new() { Collection = collection, Name = name }, Options);
        return await call.ResponseStream.ReadAllAsync().SelectMany(response => response.Chunks).ToListAsync();
    }

    public async Task<List<Job>> ReindexAsync() => await WaitAsync(await StartReindexAsync());

    /// <summary>Gives the ids of the jobs, without waiting for them.</summary>
    public async Task<List<string>> StartReindexAsync()
    {
        using var call = Collections.Reindex(new() { Collection = collection }, Options);
        return await call.ResponseStream.ReadAllAsync().SelectMany(response => response.JobIds).ToListAsync();
    }
}
