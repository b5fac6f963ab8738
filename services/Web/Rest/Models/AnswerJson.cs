using System.ComponentModel;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

internal sealed record AnswerJson(
    string Question,
    [property: Description("False when the documents do not say; the answer is then \"I don't know\".")] bool Answered,
    string Answer,
    [property: Description("Whether the words are the document's own, a chat model's, or FabricRag's about the collection.")] AnswerKind Kind,
    IReadOnlyList<CitationJson> Citations,
    FinishReason FinishReason,
    UsageJson? Usage,
    [property: Description("The estimated chance, from 0 to 1, that a quoted answer is right.")] double? Confidence,
    [property: Description("True when a quoted answer should be shown as doubtful.")] bool Doubtful,
    [property: Description("What a generated answer states, each checked against the sources.")] IReadOnlyList<StatementJson> Statements,
    [property: Description("How the sources were gathered, where that took more than one search.")] IReadOnlyList<StepJson> Steps,
    IReadOnlyList<string> Warnings)
{
    public static AnswerJson From(string question, Answer answer) => new(
        question,
        answer.Answered,
        answer.Text,
        answer.Kind,
        [.. answer.Citations.Select(CitationJson.From)],
        answer.FinishReason,
        UsageJson.From(answer.Usage),
        answer.ConfidenceOrNull(),
        answer.Doubtful,
        StatementJson.AllOf(answer),
        [.. answer.Steps.Select(StepJson.From)],
        answer.Warnings);
}

[Description("A sentence, list item or table row of a generated answer.")]
internal sealed record StatementJson(
    [property: Description("As it stands in the answer.")] string Text,
    [property: Description("False when the sources were not found to support it.")] bool Verified,
    [property: Description("The numbers of its citations, from 1.")] IReadOnlyList<int> Citations)
{
    public static List<StatementJson> AllOf(Answer answer) =>
    [
        .. answer.Statements.Select(statement => new StatementJson(
            answer.TextOf(statement), statement.Verified, [.. statement.Citations.Select(index => index + 1)])),
    ];
}

[Description("One step of an answer that one search cannot give.")]
internal sealed record StepJson(StepKind Kind, string Text)
{
    public static StepJson From(Step step) => new(step.Kind, step.Text);
}

[Description("The evidence for an answer.")]
internal sealed record CitationJson(
    string Document,
    [property: Description("The page on which the quote starts. Null where the format has no pages.")] int? Page,
    LocationJson? Location,
    [property: Description("The headings above the quote, outermost first.")] string Heading,
    [property: Description("The document's own words.")] string Quote,
    [property: Description("Where the quote lies, a box for each printed line.")] IReadOnlyList<BoxJson> Boxes,
    [property: Description("The sentence or row that answers, where the quote gives more around it.")] string? Key,
    [property: Description("The original's own address, for a document that is synced from SharePoint or a web site.")] string? SourceUrl,
    [property: Description("The collection that holds the document.")] string Collection)
{
    public static CitationJson From(Citation citation) => new(
        citation.Document,
        citation.PageOrNull(),
        LocationJson.From(citation.Location),
        Place.Heading(citation.Headings),
        citation.Quote,
        [.. citation.Boxes.Select(box => new BoxJson(box.Page, box.Left, box.Top, box.Right, box.Bottom))],
        citation.KeyOrNull(),
        citation.SourceUrl.OrNull(),
        citation.Collection);
}

[Description("A rectangle on a page, in fractions of its width and height from the top left.")]
internal sealed record BoxJson(int Page, float Left, float Top, float Right, float Bottom);

[Description("The tokens that a model server counted.")]
internal sealed record UsageJson(long InputTokens, long OutputTokens)
{
    public static UsageJson? From(TokenUsage? usage) => usage is null ? null : new(usage.InputTokens, usage.OutputTokens);
}
