using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackListCommand() : CliCommand("list", "List the questions that were refused or marked unhelpful.")
{
    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        await run.ListAsync(
            run.Client.Feedback.ListAsync(run.Collection, run.Cancellation),
            FeedbackCommand.ToJson,
            ["ID", "TIME", "FAULT", "QUESTION", "NOTES"],
            entry => [entry.Id, Words.LocalTime(entry.Time), entry.Refused ? "refused" : "unhelpful", entry.Question, Notes(entry)],
            $"Collection '{run.Collection}' has no feedback. It collects some after: fabricrag collections update --feedback on");
        return ExitCode.Done;
    }

    private static string Notes(FeedbackEntry entry)
    {
        if (entry.Passage is not { } passage)
        {
            return entry.Comment;
        }

        var place = Place.Describe(passage.Document, passage.HasPage ? passage.Page : null, null);
        return $"{entry.Comment} See {place}.".TrimStart();
    }
}
