using FabricRag.Contracts;
using FabricRag.Web.Ui.Viewer;

namespace FabricRag.Web.Ui.Content;

/// <summary>A place in a document that the viewer can show.</summary>
/// <param name="Link">Its document and page, and how to find it again.</param>
/// <param name="Where">The place and its headings, in words.</param>
/// <param name="Boxes">What to highlight on the page.</param>
/// <param name="Chunk">The chunk that holds the passage.</param>
/// <param name="Quote">The words to highlight in the chunk. Null means the chunk as a whole.</param>
public sealed record Passage(PassageLink Link, string Where, IReadOnlyList<Box> Boxes, Chunk? Chunk, string? Quote)
{
    public string Collection => Link.Collection;

    public string Document => Link.Document;

    /// <summary>Null where the format has no pages.</summary>
    public int? Page => Link.Page;

    /// <summary>The original's own address, where it has one.</summary>
    public string? SourceUrl { get; init; }

    /// <summary>A document or a page, with nothing to highlight.</summary>
    public static Passage Of(PassageLink link) => new(link, Place.Describe(link.Page, null), [], null, null);

    public static Passage Of(Citation citation, IReadOnlyList<Hit> sources)
    {
        var (page, chunk) = (citation.PageOrNull(), sources.ElementAtOrDefault(citation.Source)?.Chunk);
        var link = new PassageLink(citation.Collection, citation.Document, page).To(chunk, citation.Quote);
        var where = Describe(page, citation.Location, citation.Headings);
        return new(link, where, citation.Boxes, chunk, citation.Quote) { SourceUrl = citation.SourceUrl };
    }

    public static Passage Of(Hit hit) => Of(hit.Collection, hit.Document, hit.Chunk) with { SourceUrl = hit.SourceUrl };

    public static Passage Of(string collection, string document, Chunk chunk)
    {
        var link = new PassageLink(collection, document, chunk.PageOrNull()).To(chunk, null);
        return new(link, Describe(link.Page, chunk.Location, chunk.Headings), BoxesOf(chunk.Boxes), chunk, null);
    }

    public static Passage Of(string collection, string document, Block block)
    {
        var link = new PassageLink(collection, document, block.PageOrNull()) { Fingerprint = PassageLink.FingerprintOf(block) };
        var rows = block.Table?.Rows.Select(row => row.Box).OfType<Box>() ?? [];
        return new(link, Place.Describe(link.Page, block.Location), [.. BoxesOf(block.Boxes), .. rows], null, block.Text);
    }

    /// <summary>The passage that a link names, in the chunk that it was made from.</summary>
    public static Passage Of(PassageLink link, Chunk chunk)
    {
        var where = Describe(link.Page, chunk.Location, chunk.Headings);
        var marks = link.MarksIn(chunk.Text);
        if (marks.Count == 0)
        {
            return new(link, where, BoxesOf(chunk.Boxes), chunk, null);
        }

        var lines = chunk.Boxes.Where(line => marks.Exists(mark => line.Overlaps(mark)));
        return new(link, where, BoxesOf(lines), chunk, string.Join('\n', marks.Select(mark => chunk.Text[mark])));
    }

    private static List<Box> BoxesOf(IEnumerable<TextBox> lines) => [.. lines.Select(line => line.Box).OfType<Box>()];

    private static string Describe(int? page, Location? location, IEnumerable<string> headings)
    {
        string[] parts = [Place.Describe(page, location), string.Join(" › ", headings)];
        return string.Join(" · ", parts.Where(part => part.Length > 0));
    }
}
