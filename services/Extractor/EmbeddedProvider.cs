using FabricRag.Contracts;
using FabricRag.Extractor.Formats;
using FabricRag.Extractor.Paged;
using FabricRag.Extractor.Workers;
using Microsoft.Extensions.Options;

namespace FabricRag.Extractor;

/// <summary>Reads files on this machine. All but plain text is parsed in worker processes, where a crash or a hang costs one file.</summary>
internal sealed partial class EmbeddedProvider(IOptions<ExtractionLimits> limits, IOptions<WorkerSettings> settings, TimeProvider time, ILogger<EmbeddedProvider> logger)
    : IExtractionProvider, IDisposable
{
    // Someone is waiting to see a page, so drawing never queues behind an ingest.
    private readonly WorkerPool _painters = new((settings.Value.Count + 1) / 2, limits.Value, settings.Value, time, logger);

    public WorkerPool Readers { get; } = new(settings.Value.Count, limits.Value, settings.Value, time, logger);

    public Task<Extraction> ExtractAsync(SourceFile file, CancellationToken cancellationToken) => GuardAsync(
        clock => MediaTypes.OfPaged(file) is not null ? new PagedExtraction(Readers, file, limits.Value, clock).RunAsync()
            : FormatReader.IsPlainText(file) ? Task.FromResult(ReadHere(file, clock))
            : ReadInWorkerAsync(file, clock),
        cancellationToken);

    /// <summary>Draws a page of a PDF or an image as a PNG.</summary>
    public async Task<byte[]> RenderAsync(string path, int page, int width, CancellationToken cancellationToken)
    {
        var reply = await ShowPageAsync(path, page, new() { Draw = new() { Page = page, Width = width } }, cancellationToken);
        return reply.Png.ToByteArray();
    }

    public async Task<IEnumerable<PrintedLine>> ReadTextLayerAsync(string path, int page, CancellationToken cancellationToken) =>
        (await ShowPageAsync(path, page, new() { TextLayer = page }, cancellationToken)).Lines;

    public async Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken)
    {
        var check = new ProviderCheck { Stage = "extract", Provider = "Embedded (PDFium, PaddleOCR)" };
        try
        {
            using var lease = await _painters.LeaseAsync(cancellationToken);
            await lease.Worker.CallAsync(new() { Probe = true }, null, cancellationToken);
            (check.Ok, check.Detail) = (true, $"Up to {settings.Value.Count} worker processes read PDF, Office and text files, and Latin script by OCR.");
        }
        catch (Exception error) when (error is DomainException or WorkerCrashedException or UnreadableFileException)
        {
            check.Detail = (error as DomainException)?.Message ?? error.Message;
            check.Fix = check.Detail.Contains(OnnxRuntimeErrors.Missing, StringComparison.Ordinal)
                ? OnnxRuntimeErrors.Fix
                : "Restore and build the Extractor again for this platform, and check that it may start processes.";
        }

        return [check];
    }

    public void Dispose()
    {
        Readers.Dispose();
        _painters.Dispose();
    }

    [LoggerMessage(2, LogLevel.Warning, "A worker process died in attempt {Attempt} at a file.")]
    private static partial void LogCrash(ILogger logger, int attempt);

    private Task<WorkerReply> ShowPageAsync(string path, int page, WorkerRequest request, CancellationToken cancellationToken) => GuardAsync(
        async clock =>
        {
            // No name comes with the file, so a PDF's header counts wherever a reader would accept it.
            await using var open = await OpenFile.OpenAsync(await _painters.LeaseAsync(clock.Token), new(path, "page.pdf"), clock.Token);
            return page <= open.Summary.Pages
                ? await open.Worker.CallAsync(request, null, clock.Token)
                : throw DomainErrors.InvalidArgument("page", $"There is no page {page}: the last is {open.Summary.Pages}.");
        },
        cancellationToken);

    private Extraction ReadHere(SourceFile file, FileClock clock)
    {
        clock.Start();
        return FormatReader.Read(file, limits.Value, clock.Token);
    }

    private async Task<Extraction> ReadInWorkerAsync(SourceFile file, FileClock clock)
    {
        using var lease = await Readers.LeaseAsync(clock.Token);
        clock.Start();
        List<Block> blocks = [];
        var last = await lease.Worker.CallAsync(new() { Read = new() { Path = file.Path, Name = file.Name } }, reply => blocks.AddRange(reply.Blocks), clock.Token);
        return new(last.Summary, blocks);
    }

    // A worker can die of other things than the file at hand, so the file is blamed only the second time.
    private async Task<T> GuardAsync<T>(Func<FileClock, Task<T>> work, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            using var clock = new FileClock(limits.Value.Timeout, time, cancellationToken);
            try
            {
                return await work(clock);
            }
            catch (OperationCanceledException) when (clock.Expired)
            {
                throw ExtractionLimits.Exceeded($"Reading the file took more than {limits.Value.Timeout.TotalSeconds:0.#} seconds", nameof(ExtractionLimits.Timeout));
            }
            catch (WorkerCrashedException crash)
            {
                LogCrash(logger, attempt);
                if (attempt == 2)
                {
                    throw new UnreadableFileException("The file crashed its parser. It is probably damaged.", crash);
                }
            }
        }
    }
}
