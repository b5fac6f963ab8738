using System.CommandLine;
using FabricRag.Cli.Conversations;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackSendCommand : CliCommand
{
    private static readonly Dictionary<string, Rating> Ratings = new()
    {
        ["helpful"] = Rating.Helpful,
        ["unhelpful"] = Rating.Unhelpful,
        ["none"] = Rating.Unspecified,
    };

    private readonly Argument<string> _rating;
    private readonly Option<string> _turn;
    private readonly Option<string> _question;
    private readonly Option<string> _comment;
    private readonly Option<bool> _share;
    private readonly PassageOptions _passage;

    public FeedbackSendCommand()
        : base("send", "Say whether an answer helped: by default, the last one that was saved.")
    {
        _rating = Takes(new Argument<string>("rating") { Description = "\"none\" takes back what you said before." });
        _rating.AcceptOnlyFromAmong([.. Ratings.Keys]);
        _turn = Takes(new Option<string>("--turn") { Description = "A turn, as `conversations show` gives it.", HelpName = "id" });
        _question = Takes(new Option<string>("--question") { Description = "A question that was not saved.", HelpName = "text" });
        _comment = Takes(new Option<string>("--comment") { Description = "What was right or wrong.", HelpName = "text" });
        _passage = new(this);
        _share = Takes(CommonOptions.Flag(
            "--share",
            "Show an unhelpful answer, its question and your comment, without your name, to the collection's writers."));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        if (run.Has(_turn) && run.Has(_question))
        {
            throw CliException.WrongCall("Give either --turn or --question, not both.");
        }

        var rating = Ratings[run.Get(_rating)!];
        if (run.Has(_question) && rating == Rating.Unhelpful && !run.Get(_share))
        {
            throw CliException.WrongCall("Feedback on a question that was not saved is kept only for the writers. Add --share.");
        }

        var request = new SendFeedbackRequest
        {
            Feedback = new() { Rating = rating, Comment = run.Get(_comment) ?? "", Passage = _passage.Read(run) },
            TurnId = run.Has(_question) ? "" : run.Get(_turn) ?? await LastTurnAsync(run),
            Question = run.Get(_question) ?? "",
            Collections = { run.Collection },
            NotifiedCollections = { run.Get(_share) ? await FeedbackCommand.CollectingAsync(run) : [] },
        };
        var shared = (await run.Client.Feedback.SendAsync(request, run.Cancellation)).SharedWith;

        var audience = shared.Count > 0 ? $"The writers of {string.Join(", ", shared)} can see it." : "Nobody else sees it.";
        run.Report(
            new() { ["turn"] = request.TurnId.OrNull(), ["shared_with"] = shared.ToJson() }, "sent", run.Get(_rating)!, audience);
        if (rating == Rating.Unhelpful && shared.Count == 0)
        {
            run.Note(run.Get(_share)
                ? "The collection does not collect feedback, or the answer is withheld."
                : "To show it to the collection's writers, send it again with --share.");
        }

        return ExitCode.Done;
    }

    private static async Task<string> LastTurnAsync(Invocation run)
    {
        var id = await ConversationsCommand.ResolveAsync(run, "last");
        return (await run.Client.Conversations.GetAsync(id, run.Cancellation)).Turns[^1].Id;
    }
}
