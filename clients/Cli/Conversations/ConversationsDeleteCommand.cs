using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Conversations;

internal sealed class ConversationsDeleteCommand : CliCommand
{
    private readonly Argument<string> _id;
    private readonly Option<bool> _all;

    public ConversationsDeleteCommand()
        : base("delete", "Remove a conversation with all its text.")
    {
        _id = Takes(ConversationsCommand.Id());
        _id.Arity = ArgumentArity.ZeroOrOne;
        _all = Takes(CommonOptions.Flag("--all", "Remove all your conversations, in every collection."));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var named = run.Get(_id);
        if (run.Get(_all) == (named is not null) || (run.Get(_all) && run.Has(CommonOptions.Collection)))
        {
            throw CliException.WrongCall("Give either a conversation's id, or --all with no collection.");
        }

        if (named is null)
        {
            var deleted = await run.Client.Conversations.DeleteAllAsync(run.Cancellation);
            run.Report(new() { ["conversations"] = deleted }, "deleted", Words.Count(deleted, "conversation"));
            return ExitCode.Done;
        }

        var id = await ConversationsCommand.ResolveAsync(run, named);
        await run.Client.Conversations.DeleteAsync(id, run.Cancellation);
        run.Report(new() { ["conversation"] = id }, "deleted", id);
        return ExitCode.Done;
    }
}
