using FabricRag.ServiceDefaults.Access;
using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Pipeline.Review;

internal sealed class FeedbackEndpoint(FeedbackIntake intake, FeedbackReview review, FeedbackImporter importer)
    : FeedbackService.FeedbackServiceBase
{
    private const int LinesInFrame = 50;

    public override async Task<SendFeedbackResponse> SendFeedback(SendFeedbackRequest request, ServerCallContext context) =>
        new() { SharedWith = { await intake.SendAsync(request, Caller.Of(context), context.CancellationToken) } };

    public override Task<ListFeedbackResponse> ListFeedback(ListFeedbackRequest request, ServerCallContext context) =>
        review.ListAsync(request, Caller.Of(context), context.CancellationToken);

    public override Task<FeedbackEntry> UpdateFeedback(UpdateFeedbackRequest request, ServerCallContext context) =>
        review.UpdateAsync(request, Caller.Of(context), context.CancellationToken);

    public override async Task<DeleteFeedbackResponse> DeleteFeedback(
        DeleteFeedbackRequest request, ServerCallContext context) =>
        new() { Deleted = await review.DeleteAsync(request, Caller.Of(context), context.CancellationToken) };

    public override async Task ExportFeedback(
        ExportFeedbackRequest request, IServerStreamWriter<ExportFeedbackResponse> responseStream, ServerCallContext context)
    {
        var (caller, cancellationToken) = (Caller.Of(context), context.CancellationToken);
        var collection = caller.Writable(request.Collection);
        var entries = await review.ListAllAsync(collection, caller, cancellationToken).ToListAsync(cancellationToken);
        foreach (var lines in EvalSet.LinesOf(entries, collection).Chunk(LinesInFrame))
        {
            var data = ByteString.CopyFromUtf8(string.Concat(lines));
            await responseStream.WriteAsync(new() { Data = data }, cancellationToken);
        }
    }

    public override async Task<ImportFeedbackResponse> ImportFeedback(
        ImportFeedbackRequest request, ServerCallContext context) =>
        new() { Imported = await importer.ImportAsync(request, Caller.Of(context), context.CancellationToken) };
}
