using FabricRag.Client.Calls;
using FabricRag.Contracts;
using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Client;

/// <summary>Runs a model over every row of a table. Follow the job with <see cref="FabricRagClient.Jobs"/>, then download its result.</summary>
/// <remarks>Sending the same work again gives the same job, so it is safe to repeat a call.</remarks>
public sealed class TableClient
{
    private readonly Service _pipeline;
    private readonly TableService.TableServiceClient _tables;

    internal TableClient(Service pipeline) => (_pipeline, _tables) = (pipeline, new(pipeline.Invoker));

    /// <summary>Shows a table's columns and first rows, and stores nothing. The request takes its name from the file.</summary>
    public Task<TablePreview> PreviewAsync(
        DocumentFile table, PreviewTableRequest? request = null, CancellationToken cancellationToken = default) => SendAsync(
        _tables.PreviewTable,
        new(request ?? new()) { Name = table.Name, Data = ByteString.Empty },
        data => new PreviewTableRequest { Data = data },
        table,
        cancellationToken);

    /// <summary>Shows the first rows that have their result, also while the job runs.</summary>
    public Task<TablePreview> PreviewResultAsync(PreviewResultRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _tables.PreviewResultAsync(request, call), cancellationToken);

    /// <summary>Starts a job that has the chat model complete a prompt for each row. The header takes its name from the file.</summary>
    public Task<TableJobResponse> PromptAsync(DocumentFile table, TableHeader header, PromptOptions? options = null, CancellationToken cancellationToken = default) =>
        SendAsync(_tables.PromptTable, new() { Header = new(header) { Name = table.Name }, Options = options }, data => new PromptTableRequest { Data = data }, table, cancellationToken);

    /// <summary>Starts a job that embeds a text for each row. The header takes its name from the file.</summary>
    public Task<TableJobResponse> EmbedAsync(DocumentFile table, TableHeader header, CancellationToken cancellationToken = default) =>
        SendAsync(_tables.EmbedTable, new() { Header = new(header) { Name = table.Name } }, data => new EmbedTableRequest { Data = data }, table, cancellationToken);

    /// <summary>Writes the input's rows, with the columns that a job has added, to a stream. The job must have ended.</summary>
    public async Task<ResultSummary> DownloadResultAsync(string jobId, TableFormat format, Stream destination, CancellationToken cancellationToken = default)
    {
        ResultSummary? summary = null;
        await foreach (var frame in _pipeline.StreamAsync(call => _tables.DownloadResult(new() { JobId = jobId, Format = format }, call), cancellationToken).ConfigureAwait(false))
        {
            await destination.WriteAsync(frame.Data.Memory, cancellationToken).ConfigureAwait(false);
            summary = frame.Summary;
        }

        return summary ?? throw new RpcException(new(StatusCode.Internal, "The stack ended the result without its summary."));
    }

    /// <summary>Removes the input and the result of a job that has ended. The same work then starts afresh.</summary>
    public Task DeleteResultAsync(string jobId, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _tables.DeleteResultAsync(new() { JobId = jobId }, call), cancellationToken);

    private Task<TReply> SendAsync<T, TReply>(
        Func<CallOptions, AsyncClientStreamingCall<T, TReply>> open, T first, Func<ByteString, T> frameOf, DocumentFile table, CancellationToken cancellationToken) =>
        _pipeline.RunAsync(
            async options =>
            {
                using var call = open(options);
                var frames = FileFrames.ReadAsync(table, options.CancellationToken).Select(frameOf).Prepend(first);
                return await call.RequestStream.SendAllAsync(frames, call.ResponseAsync).ConfigureAwait(false);
            },
            cancellationToken);
}
