using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Review;

internal sealed class FeedbackCommand : Command
{
    public FeedbackCommand()
        : base("feedback", "Say whether an answer helped. As a writer, see the questions that went wrong.")
    {
        Add(new FeedbackSendCommand());
        Add(new FeedbackListCommand());
        Add(new FeedbackUpdateCommand());
        Add(new FeedbackDeleteCommand());
        Add(new FeedbackExportCommand());
    }

    /// <summary>The collections that collect feedback. A user who passes --share has read in its help what that means.</summary>
    public static async Task<List<string>> CollectingAsync(Invocation run) =>
    [
        .. (await run.Client.Collections.ListAsync(run.Cancellation))
            .Where(collection => collection.CollectsFeedback)
            .Select(collection => collection.Name),
    ];

    public static JsonObject ToJson(FeedbackEntry entry) => new()
    {
        ["id"] = entry.Id,
        ["question"] = entry.Question,
        ["refused"] = entry.Refused,
        ["unhelpful"] = entry.Unhelpful,
        ["answer"] = entry.Answer.OrNull(),
        ["comment"] = entry.Comment.OrNull(),
        ["passage"] = PassageOptions.ToJson(entry.Passage),
        ["documents"] = entry.Documents.ToJson(
            document => new JsonObject { ["collection"] = document.Collection, ["document"] = document.Name }),
        ["follow_up"] = entry.FollowUp,
        ["time"] = entry.Time.ToJson(),
    };
}
