using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Conversations;

internal sealed class ConversationsRenameCommand : CliCommand
{
    private readonly Argument<string> _id;
    private readonly Argument<string[]> _title;

    public ConversationsRenameCommand()
        : base("rename", "Give a conversation another title.")
    {
        _id = Takes(ConversationsCommand.Id());
        _title = Takes(new Argument<string[]>("title") { Description = "Up to 200 characters.", Arity = ArgumentArity.OneOrMore });
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var id = await ConversationsCommand.ResolveAsync(run, run.Get(_id)!);
        var renamed = await run.Client.Conversations.RenameAsync(id, string.Join(' ', run.Get(_title)!), run.Cancellation);
        run.Report(ConversationsCommand.ToJson(renamed), "renamed", renamed.Id, renamed.Title);
        return ExitCode.Done;
    }
}
