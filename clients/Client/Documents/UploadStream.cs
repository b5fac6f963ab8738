using System.Collections.Concurrent;
using FabricRag.Client.Calls;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Client;

/// <summary>One Upload call. It sends files without waiting for replies, and may end before it has sent them all.</summary>
internal sealed class UploadStream(string collection, DocumentFile[] files, bool bulk, TimeProvider time, Action<DocumentFile, UploadResponse> answer)
{
    private static readonly WriteOptions Buffered = new(WriteFlags.BufferHint);

    private readonly ConcurrentQueue<DocumentFile> _sent = new();
    private (DocumentFile File, Exception Error)? _unreadable;

    public static UploadResponse Unreadable(DocumentFile file, Exception error) => new() { Name = file.Name, Error = $"The file cannot be read: {error.Message}" };

    public async Task RunAsync(DocumentService.DocumentServiceClient documents, CallOptions options)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        using var call = documents.Upload(options.WithCancellationToken(stop.Token));
        var sending = SendAsync(call.RequestStream, stop);
        try
        {
            while (await call.ResponseStream.MoveNext(CancellationToken.None).ConfigureAwait(false))
            {
                if (_sent.TryDequeue(out var file))
                {
                    answer(file, call.ResponseStream.Current);
                }
            }
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument && _unreadable is not null && _sent.IsEmpty)
        {
            // The server objects to the file that was cut off, and has answered all before it.
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await sending.ConfigureAwait(false);
            if (_unreadable is var (file, error))
            {
                answer(file, Unreadable(file, error));
            }
        }

        if (!_sent.IsEmpty)
        {
            throw new RpcException(new(StatusCode.Unavailable, "The Pipeline service ended an upload before it had answered every file."));
        }
    }

    private async Task SendAsync(IClientStreamWriter<UploadRequest> requests, CancellationTokenSource stop)
    {
        // Small files can be sent without one real wait, and the replies must be read meanwhile.
        await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        var start = time.GetTimestamp();
        try
        {
            foreach (var file in files.TakeWhile(_ => _unreadable is null && time.GetElapsedTime(start) < Service.StreamLifetime))
            {
                await SendAsync(requests, file, stop.Token).ConfigureAwait(false);
            }

            await requests.CompleteAsync().ConfigureAwait(false);
        }
        catch (Exception error) when (error is RpcException || (error is OperationCanceledException && stop.IsCancellationRequested))
        {
            // The call has ended, and reading it gives the reason.
        }
        catch
        {
            await stop.CancelAsync().ConfigureAwait(false);
            throw;
        }
    }

    private async Task SendAsync(IClientStreamWriter<UploadRequest> requests, DocumentFile file, CancellationToken cancellationToken)
    {
        Task WriteAsync(UploadRequest request) => requests.SendAsync(request).WaitAsync(cancellationToken);

        requests.WriteOptions = Buffered;
        var header = new UploadHeader { Collection = collection, Name = file.Name, Settings = file.Settings, Bulk = bulk || file.Bulk };
        await WriteAsync(new() { Header = header }).ConfigureAwait(false);
        try
        {
            await foreach (var frame in FileFrames.ReadAsync(file, cancellationToken).ConfigureAwait(false))
            {
                await WriteAsync(new() { Data = frame }).ConfigureAwait(false);
            }
        }
        catch (Exception error) when (FileFrames.IsReadError(error))
        {
            // Ending the stream here makes the server drop the part that it has.
            _unreadable = (file, error);
            return;
        }

        _sent.Enqueue(file);
        requests.WriteOptions = null;
        await WriteAsync(new() { End = new() }).ConfigureAwait(false);
    }
}
