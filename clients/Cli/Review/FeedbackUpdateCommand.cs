using System.CommandLine;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackUpdateCommand : CliCommand
{
    private readonly Argument<string> _id;
    private readonly PassageOptions _passage;
    private readonly Option<bool> _clear;

    public FeedbackUpdateCommand()
        : base("update", "Say where the answer to a listed question stands.")
    {
        _id = Takes(new Argument<string>("id") { Description = "As `feedback list` shows it." });
        _passage = new(this);
        _clear = Takes(CommonOptions.Flag("--clear-passage", "Remove its right passage."));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var request = new UpdateFeedbackRequest { Collection = run.Collection, Id = run.Get(_id)!, Passage = _passage.Read(run) };
        if (run.Get(_clear) == (request.Passage is not null))
        {
            throw CliException.WrongCall("Give either --document or --clear-passage.");
        }

        var entry = await run.Client.Feedback.UpdateAsync(request, run.Cancellation);
        run.Report(FeedbackCommand.ToJson(entry), "updated", entry.Id, entry.Question);
        return ExitCode.Done;
    }
}
