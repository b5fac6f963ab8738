using System.ComponentModel;
using System.Text.Json.Serialization;
using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

[Description("A question in a conversation.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ConverseRequestJson(
    [property: Description("Its history counts only for a turn that is not saved.")] AskRequestJson Ask,
    [property: Description("Absent starts a conversation.")] string? ConversationId = null,
    [property: Description("Saves nothing for the caller.")] bool Temporary = false,
    [property: Description("The collections whose feedback_notice the user has been shown. A refused question goes to their writers.")]
    IReadOnlyList<string>? NotifiedCollections = null)
{
    public ConverseRequest ToRequest(string collection) => new()
    {
        Ask = Ask?.ToRequest(collection) ?? throw DomainErrors.InvalidArgument("ask", "Give the question in 'ask'."),
        ConversationId = ConversationId ?? "",
        Temporary = Temporary,
        NotifiedCollections = { RestJson.Items(NotifiedCollections, "notified_collections") },
    };
}

internal sealed record ConverseResultJson(
    AnswerJson Answer,
    [property: Description("Null when the turn was not saved.")] ConversationJson? Conversation,
    string? TurnId)
{
    public static ConverseResultJson From(string question, ConverseResponse last) => new(
        AnswerJson.From(question, last.Event.Answer),
        last.Conversation is null ? null : ConversationJson.From(last.Conversation),
        last.TurnId.OrNull());
}

[Description("A series of questions and answers.")]
internal sealed record ConversationJson(
    string Id,
    string Title,
    IReadOnlyList<string> Collections,
    int TurnCount,
    DateTimeOffset? Created,
    [property: Description("The time of the latest turn.")] DateTimeOffset? Updated)
{
    public static ConversationJson From(Conversation conversation) => new(
        conversation.Id,
        conversation.Title,
        conversation.Collections,
        conversation.TurnCount,
        conversation.CreateTime?.ToDateTimeOffset(),
        conversation.UpdateTime?.ToDateTimeOffset());
}

internal sealed record ConversationListJson(
    IReadOnlyList<ConversationJson> Conversations,
    [property: Description("The page_token of the next page. Null on the last one.")] string? NextPageToken);

internal sealed record SavedConversationJson(ConversationJson Conversation, IReadOnlyList<SavedTurnJson> Turns)
{
    public static SavedConversationJson From(SavedConversation saved) =>
        new(ConversationJson.From(saved.Conversation), [.. saved.Turns.Select(SavedTurnJson.From)]);
}

[Description("A question of a conversation, with its answer.")]
internal sealed record SavedTurnJson(
    string Id,
    string Question,
    IReadOnlyList<string> Collections,
    FilterJson? Filter,
    [property: Description("True when a document that is out of reach was taken out of the filter.")] bool FilterReduced,
    IReadOnlyList<HitJson> Hits,
    [property: Description("Null when it is withheld.")] AnswerJson? Answer,
    [property: Description("True when the answer drew on a document that is deleted, or that the caller may not see.")]
    bool Withheld,
    [property: Description("True when a cited document has been replaced since.")] bool Outdated,
    FeedbackJson? Feedback,
    DateTimeOffset? Created)
{
    public static SavedTurnJson From(SavedTurn turn) => new(
        turn.Id,
        turn.Ask.Question,
        turn.Ask.Collections,
        FilterOf(turn.Ask.Filter),
        turn.FilterReduced,
        [.. turn.Sources.Hits.Select(HitJson.From)],
        turn.Answer is null ? null : AnswerJson.From(turn.Ask.Question, turn.Answer),
        turn.Withheld,
        turn.Outdated,
        FeedbackJson.From(turn.Feedback),
        turn.CreateTime?.ToDateTimeOffset());

    private static FilterJson? FilterOf(SearchFilter? filter) => filter is null ? null : new(
        Documents: filter.Documents,
        Tags: filter.Tags,
        Fields: filter.Fields,
        Folders: filter.Folders,
        Where: filter.Where.OrNull());
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record ConversationChangeJson(string Title);

internal sealed record ConversationPolicyJson(
    [property: Description("Whether the caller's conversations are saved.")] bool Enabled,
    [property: Description("How long one is kept after its latest turn.")] double RetentionDays);

internal sealed record DeletedJson(int Deleted);
