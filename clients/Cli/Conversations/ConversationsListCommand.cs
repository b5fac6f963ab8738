using System.CommandLine;
using FabricRag.Cli.Output;

namespace FabricRag.Cli.Conversations;

internal sealed class ConversationsListCommand : CliCommand
{
    private readonly Option<int?> _limit;

    public ConversationsListCommand()
        : base("list", "List your conversations, latest first. With --collection, only those that have asked it.") =>
        _limit = Takes(CommonOptions.Number("--limit", 1, int.MaxValue, "The most conversations to list. [default: all]"));

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        await run.ListAsync(
            ConversationsCommand.ListAsync(run).Take(run.Get(_limit) ?? int.MaxValue),
            ConversationsCommand.ToJson,
            ["CONVERSATION", "TURNS", "UPDATED", "COLLECTIONS", "TITLE"],
            conversation =>
            [
                conversation.Id,
                $"{conversation.TurnCount}",
                Words.LocalTime(conversation.UpdateTime),
                string.Join(", ", conversation.Collections),
                conversation.Title,
            ],
            "You have no saved conversation. Start one with: fabricrag ask --save TEXT");
        return ExitCode.Done;
    }
}
