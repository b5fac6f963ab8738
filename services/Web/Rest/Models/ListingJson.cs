using System.ComponentModel;
using System.Text.Json.Serialization;
using FabricRag.Contracts;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Web.Rest.Models;

// An unknown field is refused: a misspelt one would otherwise select every document.
[Description("Narrows a listing. A document must pass every field that is set.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DocumentFilterJson(
    [property: Description("It lies in this folder, at any depth.")] string? Folder = null,
    [property: Description("It lies in the folder itself.")] bool DirectOnly = false,
    [property: Description("Its name holds each of these words.")] string? NameContains = null,
    [property: Description("It has all of these tags.")] IReadOnlyList<string>? Tags = null,
    IReadOnlyList<DocumentStatus>? Statuses = null,
    [property: Description("Its name has one of these extensions.")] IReadOnlyList<string>? Kinds = null,
    DateTimeOffset? UpdatedSince = null,
    DateTimeOffset? UpdatedBefore = null)
{
    public DocumentFilter ToFilter() => new()
    {
        Folder = Folder ?? "",
        DirectOnly = DirectOnly,
        NameContains = NameContains ?? "",
        Tags = { RestJson.Items(Tags, "filter.tags") },
        Statuses = { Statuses ?? [] },
        Kinds = { RestJson.Items(Kinds, "filter.kinds") },
        UpdatedSince = UpdatedSince?.ToTimestamp(),
        UpdatedBefore = UpdatedBefore?.ToTimestamp(),
    };
}

[Description("What some documents have in common.")]
internal sealed record FacetsJson(
    long Documents,
    [property: Description("In bytes.")] long Size,
    [property: Description("The folders one level down, each with its documents at any depth.")] IReadOnlyList<FacetCountJson> Folders,
    IReadOnlyList<FacetCountJson> Tags,
    IReadOnlyList<FacetCountJson> Kinds,
    IReadOnlyList<FacetCountJson> MetadataKeys,
    DateTimeOffset? Updated)
{
    public static FacetsJson From(DocumentFacets facets) => new(
        facets.Documents,
        facets.Size,
        CountsOf(facets.Folders),
        CountsOf(facets.Tags),
        CountsOf(facets.Kinds),
        CountsOf(facets.MetadataKeys),
        facets.UpdateTime?.ToDateTimeOffset());

    private static List<FacetCountJson> CountsOf(IEnumerable<FacetCount> counts) =>
        [.. counts.Select(count => new FacetCountJson(count.Value, count.Documents))];
}

internal sealed record FacetCountJson(string Value, long Documents);

[Description("Some documents of a collection. Give either names or a filter.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SelectionJson(
    [property: Description("Up to 1,000.")] IReadOnlyList<string>? Names = null,
    [property: Description("One with no field selects all documents.")] DocumentFilterJson? Filter = null)
{
    public DocumentSelection ToSelection() => new() { Names = { RestJson.Items(Names, "names") }, Filter = Filter?.ToFilter() };
}

[Description("The same changes to many documents.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BulkUpdateJson(
    SelectionJson Selection,
    DocumentChangeJson? Changes = null,
    IReadOnlyList<string>? AddTags = null,
    IReadOnlyList<string>? RemoveTags = null)
{
    public UpdateDocumentsRequest ToRequest(string collection) => new()
    {
        Collection = collection,
        Selection = Selection?.ToSelection(),
        Changes = Changes?.ToRequest(collection, ""),
        AddTags = { RestJson.Items(AddTags, "add_tags") },
        RemoveTags = { RestJson.Items(RemoveTags, "remove_tags") },
    };
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record BulkDeleteJson(SelectionJson Selection);

internal sealed record OutcomeListJson(IReadOnlyList<OutcomeJson> Outcomes);

[Description("What became of one document: its job, or why it was left as it is.")]
internal sealed record OutcomeJson(string Document, string? JobId, string? Error)
{
    public static OutcomeJson From(DocumentOutcome outcome) => new(outcome.Name, outcome.Job?.Id, outcome.Error.OrNull());
}

internal sealed record SkippedListJson(IReadOnlyList<JobJson> Jobs);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DismissJson([property: Description("None means all.")] IReadOnlyList<string>? JobIds = null);

internal sealed record DismissedJson(int Dismissed);
