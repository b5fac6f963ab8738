using System.ComponentModel;
using System.Text.Json.Serialization;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

// An unknown field is refused: a misspelt filter would otherwise widen the search in silence.
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SearchRequestJson(
    [property: Description("Plain words: no character is an operator.")] string Query,
    [property: Description("How many hits to return, up to 1,000. The default is 5.")] int? Top = null,
    [property: Description("The default is hybrid.")] SearchMode? Mode = null,
    FilterJson? Filter = null,
    [property: Description("Adds to each hit why it ranked where it did.")] bool Explain = false,
    [property: Description("Further collections to look in, each under its own permissions.")] IReadOnlyList<string>? Collections = null)
{
    public SearchRequest ToRequest(string collection) => new()
    {
        Collection = collection,
        Collections = { RestJson.Items(Collections, "collections") },
        Query = Query ?? "",
        Top = Top ?? 0,
        Mode = Mode ?? default,
        Filter = Filter?.ToFilter(),
        Explain = Explain,
    };
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record AskRequestJson(
    string Question,
    [property: Description("The conversation so far, oldest first.")] IReadOnlyList<TurnJson>? History = null,
    [property: Description("How many passages the answer may draw on.")] int? Top = null,
    [property: Description("The default is hybrid.")] SearchMode? Mode = null,
    FilterJson? Filter = null,
    [property: Description("Adds a step event to a stream for each step of an answer that takes several.")] bool StreamSteps = false,
    [property: Description("Further collections to look in, each under its own permissions.")] IReadOnlyList<string>? Collections = null,
    [property: Description("Answers in the documents' own words, even where there is a chat model.")] bool QuoteOnly = false)
{
    public AskRequest ToRequest(string collection) => new()
    {
        Collection = collection,
        Collections = { RestJson.Items(Collections, "collections") },
        Question = Question ?? "",
        History = { RestJson.Items(History, "history").Select(turn => new Turn { Question = turn.Question ?? "", Answer = turn.Answer ?? "" }) },
        Top = Top ?? 0,
        Mode = Mode ?? default,
        Filter = Filter?.ToFilter(),
        StreamSteps = StreamSteps,
        QuoteOnly = QuoteOnly,
    };
}

[Description("An earlier question and its answer.")]
internal sealed record TurnJson(string Question, string Answer);

[Description("Narrows a search. A chunk must pass every field that is set, but documents and folders count as one.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record FilterJson(
    [property: Description("Its document has one of these names, or lies in one of the folders.")] IReadOnlyList<string>? Documents = null,
    [property: Description("Its document has all of these tags.")] IReadOnlyList<string>? Tags = null,
    [property: Description("It has each of these fields with exactly this value.")] IReadOnlyDictionary<string, string>? Fields = null,
    [property: Description("Its document lies in one of these folders, at any depth, or is one of the documents.")] IReadOnlyList<string>? Folders = null,
    [property: Description(FilterJson.WhereHelp)] string? Where = null)
{
    public const string WhereHelp =
        "A condition on a document's metadata and a table row's fields, such as: year ge 2024 and not (status eq 'draft'). "
        + "It has eq, ne, gt, ge, lt, le, and, or, not and brackets. A value is 'text', a number, a date such as 2024-05-31, "
        + "true, false or null. A key with spaces goes in double quotes.";

    public SearchFilter ToFilter() => new()
    {
        Documents = { RestJson.Items(Documents, "filter.documents") },
        Folders = { RestJson.Items(Folders, "filter.folders") },
        Where = Where ?? "",
        Tags = { RestJson.Items(Tags, "filter.tags") },
        Fields = { (Fields?.Keys ?? []).Zip(RestJson.Items(Fields?.Values, "filter.fields")).ToDictionary() },
    };
}
