using System.ComponentModel;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

internal sealed record SearchResultJson(
    string Query,
    [property: Description("Best first.")] IReadOnlyList<HitJson> Hits,
    IReadOnlyList<string> Warnings);

[Description("A chunk that a search found.")]
internal sealed record HitJson(
    string Document,
    [property: Description("Counts from 1. Null where the format has no pages.")] int? Page,
    LocationJson? Location,
    [property: Description("The headings above the text, outermost first.")] string Heading,
    string Text,
    [property: Description("The chunk's position in its document, from 0.")] int Chunk,
    [property: Description("Higher is better. Scores compare within one search only.")] double Score,
    [property: Description("The cosine distance from the query, where vectors were compared.")] double? Distance,
    [property: Description("For a table row that is indexed as one item: its other columns.")] IReadOnlyDictionary<string, string> Fields,
    [property: Description("The terms that add up to the score, when they were asked for.")] IReadOnlyList<ScorePartJson> Explanation,
    [property: Description("The original's own address, for a document that is synced from SharePoint or a web site.")] string? SourceUrl,
    [property: Description("The collection that holds the document.")] string Collection,
    [property: Description("The document's metadata.")] IReadOnlyDictionary<string, string> Metadata)
{
    public static HitJson From(Hit hit) => new(
        hit.Document,
        hit.Chunk.PageOrNull(),
        LocationJson.From(hit.Chunk.Location),
        Place.Heading(hit.Chunk.Headings),
        hit.Chunk.Text,
        hit.Chunk.Ordinal,
        hit.Score,
        hit.HasDistance ? hit.Distance : null,
        hit.Chunk.Fields,
        [.. hit.Explanation.Select(part => new ScorePartJson(part.Signal, part.Contribution, part.Detail))],
        hit.SourceUrl.OrNull(),
        hit.Collection,
        hit.Metadata);
}

[Description("One signal's share of a hit's score.")]
internal sealed record ScorePartJson(string Signal, double Contribution, string Detail);

[Description("A place in a format that has no pages. Slides and rows count from 1, and seconds from the start of a recording.")]
internal sealed record LocationJson(
    int? Slide,
    string? Sheet,
    int? FirstRow,
    int? LastRow,
    double? StartSeconds,
    double? EndSeconds,
    [property: Description("True, in any format, when the text is what a model wrote about a picture.")] bool DescribedPicture)
{
    public static LocationJson? From(Location? place) => place is null ? null : new(
        place.HasSlide ? place.Slide : null,
        place.Sheet.OrNull(),
        place.HasFirstRow ? place.FirstRow : null,
        place.HasLastRow ? place.LastRow : null,
        place.HasStartSeconds ? place.StartSeconds : null,
        place.HasEndSeconds ? place.EndSeconds : null,
        place.DescribedPicture);
}
