using System.ComponentModel;
using System.Text.Json.Serialization;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

[Description("What a user says of an answer.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FeedbackJson(Rating Rating, string? Comment = null, RightPassageJson? Passage = null)
{
    public static FeedbackJson? From(Feedback? feedback) =>
        feedback is null ? null : new(feedback.Rating, feedback.Comment.OrNull(), RightPassageJson.From(feedback.Passage));

    public Feedback ToFeedback() => new() { Rating = Rating, Comment = Comment ?? "", Passage = Passage?.ToPassage() };
}

[Description("The place that answers a question.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RightPassageJson(
    string Document,
    int? Page = null,
    [property: Description("The words that answer.")] string? Quote = null,
    [property: Description("The default is the first collection that was asked.")] string? Collection = null)
{
    public static RightPassageJson? From(RightPassage? passage) => passage is null
        ? null
        : new(passage.Document, passage.HasPage ? passage.Page : null, passage.Quote.OrNull(), passage.Collection);

    public RightPassage ToPassage()
    {
        var passage = new RightPassage { Collection = Collection ?? "", Document = Document ?? "", Quote = Quote ?? "" };
        if (Page is { } page)
        {
            passage.Page = page;
        }

        return passage;
    }
}

[Description("Feedback on a saved turn, or on a question that was not saved.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SendFeedbackJson(
    [property: Description("Null takes back what was said before.")] FeedbackJson? Feedback,
    string? TurnId = null,
    [property: Description("Without a turn: the question.")] string? Question = null,
    [property: Description("Without a turn: the collections that it was put to.")] IReadOnlyList<string>? Collections = null,
    [property: Description("The collections whose feedback_notice the user has been shown. An unhelpful rating goes to their writers.")]
    IReadOnlyList<string>? NotifiedCollections = null)
{
    public SendFeedbackRequest ToRequest() => new()
    {
        Feedback = Feedback?.ToFeedback(),
        TurnId = TurnId ?? "",
        Question = Question ?? "",
        Collections = { RestJson.Items(Collections, "collections") },
        NotifiedCollections = { RestJson.Items(NotifiedCollections, "notified_collections") },
    };
}

internal sealed record SentFeedbackJson(
    [property: Description("The collections whose writers can see it.")] IReadOnlyList<string> SharedWith);

[Description("A question that went wrong for one user.")]
internal sealed record FeedbackEntryJson(
    string Id,
    string Question,
    bool Refused,
    bool Unhelpful,
    [property: Description("Null when it was refused, not saved, or about the collection itself.")] string? Answer,
    string? Comment,
    RightPassageJson? Passage,
    [property: Description("The documents that the answer drew on, or that were chosen.")] IReadOnlyList<DocumentNameJson> Documents,
    [property: Description("The question came after others, and may lean on them.")] bool FollowUp,
    DateTimeOffset? Time)
{
    public static FeedbackEntryJson From(FeedbackEntry entry) => new(
        entry.Id,
        entry.Question,
        entry.Refused,
        entry.Unhelpful,
        entry.Answer.OrNull(),
        entry.Comment.OrNull(),
        RightPassageJson.From(entry.Passage),
        [.. entry.Documents.Select(document => new DocumentNameJson(document.Collection, document.Name))],
        entry.FollowUp,
        entry.Time?.ToDateTimeOffset());
}

internal sealed record DocumentNameJson(string Collection, string Document);

internal sealed record FeedbackListJson(
    IReadOnlyList<FeedbackEntryJson> Entries,
    [property: Description("The page_token of the next page. Null on the last one.")] string? NextPageToken);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FeedbackChangeJson([property: Description("Null removes it.")] RightPassageJson? Passage);
