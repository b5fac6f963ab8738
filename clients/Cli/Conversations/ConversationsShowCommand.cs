using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Cli.Questions;
using FabricRag.Cli.Review;
using FabricRag.Contracts;

namespace FabricRag.Cli.Conversations;

internal sealed class ConversationsShowCommand : CliCommand
{
    private readonly Argument<string> _id;

    public ConversationsShowCommand()
        : base("show", "Print a conversation's questions and answers.") => _id = Takes(ConversationsCommand.Id());

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var id = await ConversationsCommand.ResolveAsync(run, run.Get(_id)!);
        foreach (var turn in (await run.Client.Conversations.GetAsync(id, run.Cancellation)).Turns)
        {
            if (run.Json)
            {
                run.Out.Json(ToJson(id, turn));
            }
            else
            {
                Show(run, turn);
            }
        }

        return ExitCode.Done;
    }

    private static JsonObject ToJson(string conversation, SavedTurn turn)
    {
        var json = AskCommand.JsonOf(turn.Ask.Question, turn.Answer);
        json["conversation"] = conversation;
        json["turn"] = turn.Id;
        json["collections"] = turn.Ask.Collections.ToJson();
        json["withheld"] = turn.Withheld;
        json["outdated"] = turn.Outdated;
        json["rating"] = Words.Of(turn.Feedback?.Rating ?? default);
        json["comment"] = turn.Feedback?.Comment.OrNull();
        json["passage"] = PassageOptions.ToJson(turn.Feedback?.Passage);
        json["created"] = turn.CreateTime.ToJson();
        return json;
    }

    private static void Show(Invocation run, SavedTurn turn)
    {
        run.Out.Line(new Phrase(turn.Ask.Question, Tone.Strong));
        if (turn.Answer is null)
        {
            run.Out.Line(new Phrase("The answer drew on a document that was deleted, or that you may no longer see.", Tone.Warning));
        }
        else
        {
            new AnswerText(run, turn.Answer).Show();
        }

        string?[] notes =
        [
            $"Turn {turn.Id}",
            Words.LocalTime(turn.CreateTime),
            Words.Of(turn.Feedback?.Rating ?? default),
            turn.Outdated ? "a cited document has changed since" : null,
        ];
        run.Out.Line(new Phrase(string.Join(", ", notes.OfType<string>()), Tone.Quiet));
        run.Out.Line();
    }
}
