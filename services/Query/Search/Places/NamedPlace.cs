using FabricRag.Contracts;

namespace FabricRag.Query.Search.Places;

/// <summary>A place in a document that a query names, such as "page 14" or "Figure 3".</summary>
/// <param name="Description">What a chunk in it is, for an explanation.</param>
internal abstract record NamedPlace(string Description)
{
    /// <summary>From 0 to 1: how surely the query means it.</summary>
    public double Certainty { get; init; } = 1;

    /// <summary>The words that name it, if a document may as well be talking about them.</summary>
    public string? Topic { get; init; }

    /// <summary>Those of a document's chunks that lie in it.</summary>
    public abstract IEnumerable<Chunk> In(IReadOnlyList<Chunk> document);

    protected static int PageOf(Chunk chunk) => chunk.HasPage ? chunk.Page : chunk.Location?.Slide ?? 0;
}

/// <summary>A page or a slide.</summary>
internal sealed record NumberedPage(int Number, string Description) : NamedPlace(Description)
{
    public override IEnumerable<Chunk> In(IReadOnlyList<Chunk> document) =>
        document.Where(chunk => Number > 0 && PageOf(chunk) == Number);
}

/// <summary>The last page or slide that has text. It is known only when no chunk is seen to be missing.</summary>
internal sealed record LastPage() : NamedPlace("on the last page")
{
    public override IEnumerable<Chunk> In(IReadOnlyList<Chunk> document)
    {
        var isWhole = document.Count > 0 && document.Max(chunk => chunk.Ordinal) == document.Count - 1;
        return isWhole ? new NumberedPage(document.Max(PageOf), Description).In(document) : [];
    }
}
