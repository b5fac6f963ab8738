using System.CommandLine;
using FabricRag.Cli.Review;
using FabricRag.Contracts;

namespace FabricRag.Cli.Conversations;

/// <summary>The options by which a question of <c>ask</c> is saved, or shared. With none of them, nothing is.</summary>
internal sealed class SavingOptions
{
    private readonly Option<bool> _save = CommonOptions.Flag("--save", "Save the question and its answer as a new conversation.");
    private readonly Option<bool> _continue = CommonOptions.Flag("--continue", "Go on with your latest conversation.");
    private readonly Option<string> _conversation = new("--conversation") { Description = "Go on with this conversation.", HelpName = "id" };

    private readonly Option<bool> _share = CommonOptions.Flag(
        "--share", "If the answer is \"I don't know\", show the question, without your name, to the collection's writers.");

    public SavingOptions(Command command) => All.ForEach(command.Add);

    private List<Option> All => [_save, _continue, _conversation, _share];

    public bool AreGiven(Invocation run) => All.Exists(run.Has);

    public async Task<ConverseRequest> ToRequestAsync(Invocation run, AskRequest ask)
    {
        var ways = new Option[] { _save, _continue, _conversation }.Count(run.Has);
        if (ways > 1 || run.Get(_conversation) is "")
        {
            throw CliException.WrongCall("Give one of --save, --continue and --conversation ID.");
        }

        var request = new ConverseRequest { Ask = ask, Temporary = ways == 0 };
        if ((run.Get(_continue) ? "last" : run.Get(_conversation)) is { } id)
        {
            var saved = await run.Client.Conversations.GetAsync(await ConversationsCommand.ResolveAsync(run, id), run.Cancellation);
            request.ConversationId = saved.Conversation.Id;
            KeepSources(run, ask, saved.Turns[^1]);
        }

        if (run.Get(_share))
        {
            request.NotifiedCollections.Add(await FeedbackCommand.CollectingAsync(run));
        }

        return request;
    }

    /// <summary>Says whether the turn was saved, and how to go on.</summary>
    public static void Conclude(Invocation run, ConverseRequest request, ConverseResponse last)
    {
        if (last.Conversation is null && !request.Temporary)
        {
            run.Warn("Nothing was saved: this stack does not save your conversations.");
        }
        else if (last.Conversation is { TurnCount: 1 } conversation && !run.Json)
        {
            run.Note($"Saved as {conversation.Id}. Go on with: fabricrag ask --continue TEXT");
        }
    }

    /// <summary>A follow-up that chooses no sources of its own has those of the turn before.</summary>
    private static void KeepSources(Invocation run, AskRequest ask, SavedTurn before)
    {
        if (!run.Has(CommonOptions.Collection))
        {
            ask.Collection = before.Ask.Collection;
            ask.Collections.Add(before.Ask.Collections);
        }

        if (ask.Filter?.CalculateSize() > 0 || !before.Ask.Collections.Contains(ask.Collection))
        {
            return;
        }

        if (before is { FilterReduced: true, Ask.Filter: { Documents.Count: 0, Folders.Count: 0 } })
        {
            throw CliException.Failed(
                "The documents that this conversation asked are out of reach. Choose others with --document, or start a new one.");
        }

        ask.Filter = before.Ask.Filter;
    }
}
