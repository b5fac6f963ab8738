using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using FabricRag.Contracts.Stages;
using FabricRag.Extractor.Paged;
using FabricRag.Extractor.Pdf;
using Google.Protobuf;

namespace FabricRag.Extractor.Workers;

/// <summary>The life of a worker process: it serves requests until its input closes.</summary>
internal sealed class WorkerMain(ExtractionLimits limits, Stream output) : IDisposable
{
    public const string Flag = "--worker";

    // Parsers recurse as deep as a file nests.
    private const int StackBytes = 64 << 20;

    // Each reply wakes the service, but only replies show it that a worker is not stuck.
    private static readonly TimeSpan ReportPeriod = TimeSpan.FromMilliseconds(80);

    private readonly PagedReader _reader = new(limits);
    private IPagedFile? _file;

    public static void Run(string limits)
    {
        // Ctrl+C reaches the whole process group. Were a worker to die of it, its file would be blamed.
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = true);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = true);
        using var worker = new WorkerMain(JsonSerializer.Deserialize<ExtractionLimits>(limits)!, Console.OpenStandardOutput());
        Console.SetOut(TextWriter.Null);

        using BlockingCollection<WorkerRequest> requests = [];
        new Thread(() => worker.Serve(requests.GetConsumingEnumerable()), StackBytes) { IsBackground = true }.Start();
        try
        {
            for (var input = Console.OpenStandardInput(); ;)
            {
                requests.Add(Wire.ReadAsync(input, WorkerRequest.Parser).GetAwaiter().GetResult());
            }
        }
        catch (IOException)
        {
            // The service is gone, however it ended. An orderly exit could wait for a parser that hangs.
            Process.GetCurrentProcess().Kill();
        }
    }

    public void Dispose()
    {
        _file?.Dispose();
        _reader.Dispose();
    }

    private static Failure FailureOf(Exception error) => error switch
    {
        UnreadableFileException refusal => new() { Kind = refusal.Unsupported ? Failure.Types.Kind.Unsupported : Failure.Types.Kind.Unreadable, Message = refusal.Message },
        OutOfMemoryException => new() { Kind = Failure.Types.Kind.OutOfMemory },
        _ when OnnxRuntimeErrors.IsLoadFailure(error) =>
            new() { Kind = Failure.Types.Kind.Installation, Message = $"{OnnxRuntimeErrors.Missing}, so there is no OCR." },
        DllNotFoundException or TypeInitializationException or EntryPointNotFoundException or BadImageFormatException =>
            new() { Kind = Failure.Types.Kind.Installation, Message = error.GetBaseException().Message },
        _ => new() { Message = $"The file could not be read: its parser failed with {error.GetType().Name}. It may be damaged.", Trace = $"{error.GetType()}\n{error.StackTrace}" },
    };

    private void Serve(IEnumerable<WorkerRequest> requests)
    {
        Wire.Write(output, new WorkerReply { Last = true });
        foreach (var request in requests)
        {
            WorkerReply reply;
            try
            {
                reply = Answer(request);
            }
            catch (Exception error)
            {
                reply = new() { Failure = FailureOf(error) };
            }

            reply.Last = true;
            Wire.Write(output, reply);
        }
    }

    private WorkerReply ReadPages(PagesRequest request)
    {
        var (reply, since) = (new WorkerReply(), Stopwatch.GetTimestamp());
        foreach (var number in request.Numbers)
        {
            reply.Pages.Add(_reader.Read(_file!, number, request));
            if (Stopwatch.GetElapsedTime(since) > ReportPeriod)
            {
                Wire.Write(output, reply);
                (reply, since) = (new(), Stopwatch.GetTimestamp());
            }
        }

        return reply;
    }

    private WorkerReply Send(Extraction extraction)
    {
        foreach (var blocks in Frames.Batch(extraction.Blocks))
        {
            Wire.Write(output, new WorkerReply { Blocks = { blocks } });
        }

        return new() { Summary = extraction.Summary };
    }

    private WorkerReply Answer(WorkerRequest request)
    {
        switch (request)
        {
            case { Open: { } open }:
                _file = _reader.Open(new(open.Path, open.Name));
                return new() { Summary = PagedReader.Describe(_file) };
            case { Pages: { } pages }:
                return ReadPages(pages);
            case { Draw: { } draw }:
                return new() { Png = UnsafeByteOperations.UnsafeWrap(PagedReader.DrawPng(_file!, draw.Page, draw.Width)) };
            case { HasTextLayer: true }:
                return new() { Lines = { (_file as PdfFile)?.ReadTextLayer(request.TextLayer) ?? [] } };
            case { Read: { } read }:
                return Send(_reader.ReadFormat(new(read.Path, read.Name)));
            case { Attachments: { } attachments }:
                return Send(_reader.ReadAttachments(_file!, attachments.Numbers));
            case { Probe: true }:
                PagedReader.Probe();
                return new();
            default:
                _file?.Dispose();
                _file = null;
                return new();
        }
    }
}
