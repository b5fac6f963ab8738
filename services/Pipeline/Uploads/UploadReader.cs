using System.Runtime.CompilerServices;
using System.Threading.Channels;
using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Documents;
using FabricRag.ServiceDefaults.Access;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace FabricRag.Pipeline.Uploads;

/// <summary>Turns the frames of an upload into whole files on disk.</summary>
internal sealed class UploadReader(Spool spool, IOptions<PipelineOptions> options)
{
    private const int BatchFiles = 128;

    /// <summary>
    /// Gives the files that have arrived, while more do. A lone file never waits, and a flood of small ones comes in
    /// batches. A batch is disposed when the next is asked for.
    /// </summary>
    public async IAsyncEnumerable<List<IncomingFile>> ReadBatchesAsync(
        IAsyncStreamReader<UploadRequest> frames, Caller caller, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var arrived = Channel.CreateBounded<IncomingFile>(BatchFiles);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var receiving = ReceiveAsync(frames, caller, arrived.Writer, stop.Token);
        List<IncomingFile> batch = [];
        try
        {
            while (await arrived.Reader.WaitToReadAsync(cancellationToken))
            {
                yield return batch = arrived.Reader.Drain(BatchFiles);
                batch.ForEach(file => file.Dispose());
                batch = [];
            }
        }
        finally
        {
            await stop.CancelAsync();
            await receiving;
            batch.AddRange(arrived.Reader.Drain(int.MaxValue));
            batch.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Why a file of this size is refused, or null.</summary>
    public string? CheckSize(long size) =>
        size > options.Value.MaxFileBytes ? $"The file is larger than the limit of {options.Value.MaxFileBytes:N0} bytes (FabricRag:Pipeline:MaxFileBytes)." : null;

    private async Task ReceiveAsync(IAsyncStreamReader<UploadRequest> frames, Caller caller, ChannelWriter<IncomingFile> arrived, CancellationToken cancellationToken)
    {
        IncomingFile? file = null;
        try
        {
            await foreach (var frame in frames.ReadAllAsync(cancellationToken))
            {
                switch (frame.FrameCase)
                {
                    case UploadRequest.FrameOneofCase.Header when file is null:
                        var header = frame.Header;
                        file = new(caller.Writable(header.Collection), header.Name, DocumentRules.Normalize(header.Settings), spool.Create())
                        {
                            Bulk = header.Bulk,
                            Error = DocumentRules.CheckName(header.Name),
                        };
                        break;
                    case UploadRequest.FrameOneofCase.Data when file is not null:
                        if ((file.Error ??= CheckSize(file.Content.Size + frame.Data.Length)) is null)
                        {
                            await file.Content.WriteAsync(frame.Data.Memory, cancellationToken);
                        }

                        break;
                    case UploadRequest.FrameOneofCase.End when file is not null:
                        await arrived.WriteAsync(file, cancellationToken);
                        file = null;
                        break;
                    default:
                        throw DomainErrors.InvalidArgument("frame", "Each file is a header, then data, then an end.");
                }
            }

            arrived.Complete(file is null ? null : DomainErrors.InvalidArgument("end", "The last file has no end frame, so it was dropped."));
        }
        catch (Exception error)
        {
            // The files before the fault are still stored and answered; then the reader throws this.
            arrived.Complete(error);
        }
        finally
        {
            file?.Dispose();
        }
    }
}
