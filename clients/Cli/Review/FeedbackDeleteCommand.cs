using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackDeleteCommand : CliCommand
{
    private readonly Argument<string[]> _ids;

    public FeedbackDeleteCommand()
        : base("delete", "Remove listed questions that have been dealt with.") =>
        _ids = Takes(new Argument<string[]>("id") { Description = "As `feedback list` shows it.", Arity = ArgumentArity.OneOrMore });

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var ids = run.Get(_ids)!.Distinct().ToList();
        var deleted = await run.Client.Feedback.DeleteAsync(run.Collection, ids, run.Cancellation);
        run.Report(new() { ["questions"] = deleted }, "deleted", Words.Count(deleted, "question"));
        if (deleted < ids.Count)
        {
            run.Fail($"Collection '{run.Collection}' has no feedback under {ids.Count - deleted} of these ids.");
        }

        return Outcome(deleted < ids.Count);
    }
}
