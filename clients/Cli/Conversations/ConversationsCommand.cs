using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Conversations;

internal sealed class ConversationsCommand : Command
{
    public ConversationsCommand()
        : base("conversations", "List, read, rename and delete your saved conversations.")
    {
        Add(new ConversationsListCommand());
        Add(new ConversationsShowCommand());
        Add(new ConversationsRenameCommand());
        Add(new ConversationsDeleteCommand());
    }

    public static JsonObject ToJson(Conversation conversation) => new()
    {
        ["conversation"] = conversation.Id,
        ["title"] = conversation.Title,
        ["collections"] = conversation.Collections.ToJson(),
        ["turns"] = conversation.TurnCount,
        ["created"] = conversation.CreateTime.ToJson(),
        ["updated"] = conversation.UpdateTime.ToJson(),
    };

    public static Argument<string> Id() => new("id") { Description = "As `conversations list` shows it, or \"last\"." };

    /// <summary>The id that a user means by an id, or by "last".</summary>
    public static async Task<string> ResolveAsync(Invocation run, string id)
    {
        if (id != "last")
        {
            return id;
        }

        var latest = await ListAsync(run).FirstOrDefaultAsync(run.Cancellation);
        return latest?.Id ?? throw CliException.Failed("You have no saved conversation. Start one with: fabricrag ask --save TEXT");
    }

    /// <summary>All of the user's conversations, unless a collection is named.</summary>
    public static IAsyncEnumerable<Conversation> ListAsync(Invocation run) =>
        run.Client.Conversations.ListAsync(run.Get(CommonOptions.Collection) ?? "", run.Cancellation);
}
