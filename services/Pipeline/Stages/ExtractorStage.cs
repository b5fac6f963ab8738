using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Calls;

namespace FabricRag.Pipeline.Stages;

/// <summary>Calls the Extractor. A file is given as a stream that can seek, since a retry reads it again.</summary>
internal sealed class ExtractorStage(Stage<ExtractorService.ExtractorServiceClient> extractor)
{
    public Task<GetVersionResponse> GetVersionAsync(CancellationToken cancellationToken) => extractor.CallAsync(
        CallKind.Interactive,
        (client, options) => client.GetVersionAsync(new(), options).ResponseAsync,
        cancellationToken);

    public Task<List<ExtractResponse>> ExtractAsync(string name, Stream file, CancellationToken cancellationToken)
    {
        var frames = Frames.ReadAsync(file, cancellationToken).Select(data => new ExtractRequest { Data = data });
        return extractor.CallAsync(
            CallKind.Bulk,
            (client, options) => client.Extract(options).RunAsync(frames.Prepend(new() { Name = name })),
            cancellationToken);
    }

    public async Task<Dictionary<RunningJob, ExtractResponse>> ExtractAsync(
        IReadOnlyDictionary<RunningJob, Stream> files, CancellationToken cancellationToken)
    {
        var extracted = await extractor.CallBatchAsync(
            (client, options) => client.ExtractBatch(options), files.Keys, InFrames, cancellationToken);
        return extracted.ToDictionary(pair => pair.Key, pair => new ExtractResponse
        {
            Blocks = { pair.Value.SelectMany(part => part.Blocks) },
            Summary = pair.Value[^1].Summary,
        });

        async IAsyncEnumerable<ExtractBatchRequest> InFrames(RunningJob job)
        {
            var (name, size) = (job.Record.DocumentName, job.Record.Size);
            yield return new() { Header = new() { Name = name, Size = size, TraceParent = job.TraceParent } };

            await using var frames = Frames.ReadAsync(files[job], cancellationToken)
                .GetAsyncEnumerator(cancellationToken);
            while (await TryReadAsync(frames, job))
            {
                yield return new() { Data = frames.Current };
            }
        }
    }

    public Task<List<RenderPageResponse>> RenderAsync(
        RenderHeader header, Stream file, CancellationToken cancellationToken)
    {
        var frames = Frames.ReadAsync(file, cancellationToken).Select(data => new RenderRequest { Data = data });
        return extractor.CallAsync(
            CallKind.Interactive,
            (client, options) => client.Render(options).RunAsync(frames.Prepend(new() { Header = header })),
            cancellationToken);
    }

    public async Task<List<PrintedLine>> ReadTextLayerAsync(int page, Stream file, CancellationToken cancellationToken)
    {
        var frames = Frames.ReadAsync(file, cancellationToken).Select(data => new RenderRequest { Data = data });
        var header = new RenderRequest { Header = new() { Page = page } };
        var replies = await extractor.CallAsync(
            CallKind.Interactive,
            (client, options) => client.ReadTextLayer(options).RunAsync(frames.Prepend(header)),
            cancellationToken);
        return [.. replies.SelectMany(reply => reply.Lines)];
    }

    /// <summary>An original that cannot be read fails its job alone. The Extractor sees that it is cut short.</summary>
    private static async Task<bool> TryReadAsync<T>(IAsyncEnumerator<T> frames, RunningJob job)
    {
        try
        {
            return await frames.MoveNextAsync();
        }
        catch (DomainException error)
        {
            job.Fail(error);
            return false;
        }
    }
}
