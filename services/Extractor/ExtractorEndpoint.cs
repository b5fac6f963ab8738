using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Extractor.Transfer;
using FabricRag.ServiceDefaults.Calls;
using FabricRag.ServiceDefaults.Telemetry;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace FabricRag.Extractor;

internal sealed class ExtractorEndpoint(IExtractionProvider provider, EmbeddedProvider embedded, IOptions<ExtractionLimits> limits, StageMeter meter, TimeProvider time)
    : ExtractorService.ExtractorServiceBase
{
    /// <summary>Raise it with each release that reads files better. Pipeline then tells which documents a reindex would improve.</summary>
    public const int Version = 2;

    private const int DefaultWidth = 1200;
    private const int MaxWidth = 3000;

    public override async Task Extract(IAsyncStreamReader<ExtractRequest> requestStream, IServerStreamWriter<ExtractResponse> responseStream, ServerCallContext context)
    {
        var cancellationToken = context.CancellationToken;
        if (!await requestStream.MoveNext(cancellationToken) || !requestStream.Current.HasName)
        {
            throw DomainErrors.InvalidArgument("name", "The first frame must hold the file's name.");
        }

        using var run = meter.Start("extract");
        var name = requestStream.Current.Name;
        var extraction = await WithFileAsync(
            requestStream, frame => frame.Data, path => responseStream.KeepAliveAsync(provider.ExtractAsync(new(path, name), cancellationToken), time), cancellationToken);

        foreach (var response in InFrames(extraction))
        {
            await responseStream.WriteAsync(response, cancellationToken);
        }

        run.Complete(extraction.Blocks.Count);
    }

    public override async Task ExtractBatch(
        IAsyncStreamReader<ExtractBatchRequest> requestStream,
        IServerStreamWriter<ExtractBatchResponse> responseStream,
        ServerCallContext context)
    {
        List<BatchFile> files = [];
        try
        {
            await foreach (var frame in requestStream.ReadAllAsync(context.CancellationToken))
            {
                if (frame.Header is { } header)
                {
                    files.Add(new(header, limits.Value.MaxFileBytes));
                }
                else
                {
                    (files.LastOrDefault() ?? throw Batches.MissingHeader()).Append(frame.Data.Span);
                }
            }

            var items = files.Select(file => new BatchItem<ExtractBatchResponse>(
                file.Header.TraceParent, () => ExtractOneAsync(file, context.CancellationToken)));
            await responseStream.AnswerAsync(items, Batches.FewAtOnce, context);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    public override Task<GetVersionResponse> GetVersion(GetVersionRequest request, ServerCallContext context) =>
        Task.FromResult(new GetVersionResponse { Version = Version });

    public override async Task Render(IAsyncStreamReader<RenderRequest> requestStream, IServerStreamWriter<RenderPageResponse> responseStream, ServerCallContext context)
    {
        var cancellationToken = context.CancellationToken;
        var header = await ReadHeaderAsync(requestStream, cancellationToken);
        if (header.Width is < 0 or > MaxWidth)
        {
            throw DomainErrors.InvalidArgument("width", $"The width is at most {MaxWidth} pixels, or 0 for {DefaultWidth}.");
        }

        using var run = meter.Start("render");
        var width = header.Width == 0 ? DefaultWidth : header.Width;
        var png = await WithFileAsync(requestStream, frame => frame.Data, path => embedded.RenderAsync(path, header.Page, width, cancellationToken), cancellationToken);
        await Frames.SendAsync(new MemoryStream(png), data => responseStream.WriteAsync(new() { Data = data }, cancellationToken), cancellationToken);
        run.Complete(1);
    }

    public override async Task ReadTextLayer(
        IAsyncStreamReader<RenderRequest> requestStream,
        IServerStreamWriter<ReadPageTextResponse> responseStream,
        ServerCallContext context)
    {
        var cancellationToken = context.CancellationToken;
        var header = await ReadHeaderAsync(requestStream, cancellationToken);
        var lines = await WithFileAsync(
            requestStream,
            frame => frame.Data,
            path => embedded.ReadTextLayerAsync(path, header.Page, cancellationToken),
            cancellationToken);
        foreach (var batch in Frames.Batch(lines))
        {
            await responseStream.WriteAsync(new() { Lines = { batch } }, cancellationToken);
        }
    }

    private static async Task<RenderHeader> ReadHeaderAsync(
        IAsyncStreamReader<RenderRequest> requestStream, CancellationToken cancellationToken)
    {
        if (!await requestStream.MoveNext(cancellationToken) || requestStream.Current.Header is not { } header)
        {
            throw DomainErrors.InvalidArgument("header", "The first frame must hold the header.");
        }

        if (header.Page < 1)
        {
            throw DomainErrors.InvalidArgument("page", "Pages count from 1.");
        }

        return header;
    }

    /// <summary>The last frame has the summary.</summary>
    private static List<ExtractResponse> InFrames(Extraction extraction)
    {
        var frames = Frames.Batch(extraction.Blocks.SelectMany(BlockParts.Of))
            .DefaultIfEmpty([])
            .Select(blocks => new ExtractResponse { Blocks = { blocks } })
            .ToList();
        frames[^1].Summary = new(BlockParts.Fit(extraction.Summary)) { ExtractorVersion = Version };
        return frames;
    }

    private static DomainException Refusal(UnreadableFileException error) =>
        error.Unsupported ? DomainErrors.UnsupportedType(error.Message) : DomainErrors.InvalidArgument("data", error.Message);

    private async Task<List<ExtractBatchResponse>> ExtractOneAsync(BatchFile file, CancellationToken cancellationToken)
    {
        try
        {
            using var run = meter.Start("extract");
            var extraction = await provider.ExtractAsync(new(file.Complete(), file.Header.Name), cancellationToken);
            run.Complete(extraction.Blocks.Count);
            return InFrames(extraction).ConvertAll(frame => new ExtractBatchResponse { Blocks = { frame.Blocks }, Summary = frame.Summary });
        }
        catch (UnreadableFileException error)
        {
            throw Refusal(error);
        }
    }

    private async Task<TResult> WithFileAsync<TFrame, TResult>(
        IAsyncStreamReader<TFrame> frames, Func<TFrame, Google.Protobuf.ByteString> data, Func<string, Task<TResult>> use, CancellationToken cancellationToken)
    {
        try
        {
            using var file = new ReceivedFile(limits.Value.MaxFileBytes);
            while (await frames.MoveNext(cancellationToken))
            {
                file.Append(data(frames.Current).Span);
            }

            return await use(file.Complete());
        }
        catch (UnreadableFileException error)
        {
            throw Refusal(error);
        }
    }
}
