using FabricRag.ServiceDefaults.Access;
using Grpc.Core;

namespace FabricRag.Pipeline.Tables;

internal sealed class TableEndpoint(TableIntake intake, TableJobs jobs, TableResults results, TablePreviews previews)
    : TableService.TableServiceBase
{
    public override Task<TablePreview> PreviewTable(
        IAsyncStreamReader<PreviewTableRequest> requestStream, ServerCallContext context) => previews.OfTableAsync(
        requestStream.ReadAllAsync(context.CancellationToken), Caller.Of(context), context.CancellationToken);

    public override Task<TablePreview> PreviewResult(PreviewResultRequest request, ServerCallContext context) =>
        previews.OfResultAsync(request, Caller.Of(context), context.CancellationToken);

    public override Task<TableJobResponse> PromptTable(IAsyncStreamReader<PromptTableRequest> requestStream, ServerCallContext context) =>
        intake.AcceptAsync(JobKind.Prompt, requestStream.ReadAllAsync(context.CancellationToken), Caller.Of(context), context.CancellationToken);

    public override Task<TableJobResponse> EmbedTable(IAsyncStreamReader<EmbedTableRequest> requestStream, ServerCallContext context) => intake.AcceptAsync(
        JobKind.Embed,
        requestStream.ReadAllAsync(context.CancellationToken).Select(frame => new PromptTableRequest { Header = frame.Header, Data = frame.Data }),
        Caller.Of(context),
        context.CancellationToken);

    public override async Task DownloadResult(DownloadResultRequest request, IServerStreamWriter<DownloadResultResponse> responseStream, ServerCallContext context)
    {
        var (job, table) = await jobs.GetEndedAsync(request.JobId, Caller.Of(context), context.CancellationToken);
        using var output = new FrameStream(data => responseStream.WriteAsync(new() { Data = data }, context.CancellationToken));
        var summary = await results.WriteAsync(job, table, request.Format, output, context.CancellationToken);
        await responseStream.WriteAsync(new() { Summary = summary }, context.CancellationToken);
    }

    public override async Task<DeleteResultResponse> DeleteResult(DeleteResultRequest request, ServerCallContext context)
    {
        await jobs.DeleteAsync(request.JobId, Caller.Of(context), context.CancellationToken);
        return new();
    }
}
