using FabricRag.Contracts;
using FabricRag.Web.Ui.Content;

namespace FabricRag.Web.Ui.Viewer;

/// <summary>One place where a document has the words that are looked for.</summary>
/// <param name="Query">Those words.</param>
/// <param name="Position">The page among blocks, and the ordinal among chunks.</param>
public sealed record Found(string Query, int Position)
{
    /// <summary>Among chunks: its place in the text. Null when it is in the headings above the text.</summary>
    public Range? Mark { get; init; }

    /// <summary>Among blocks: the line or table row on which it starts.</summary>
    public Box? Line { get; init; }

    /// <summary>How many others start before it on that line.</summary>
    public int Earlier { get; init; }
}

/// <summary>Finds words in a document, whatever their case and accents.</summary>
internal static class Finder
{
    public static async IAsyncEnumerable<Found> In(IAsyncEnumerable<Chunk> chunks, string query)
    {
        IEnumerable<string> earlier = [];
        await foreach (var chunk in chunks)
        {
            // A chunk repeats all the headings that it stands under.
            if (chunk.Headings.Except(earlier).Any(heading => Marks.OfPhrase(heading, query).Count > 0))
            {
                yield return new(query, chunk.Ordinal);
            }

            earlier = chunk.Headings;
            foreach (var mark in Marks.OfPhrase(chunk.Text, query))
            {
                yield return new(query, chunk.Ordinal) { Mark = mark };
            }
        }
    }

    public static IEnumerable<Found> In(Block block, string query)
    {
        if (block.Kind == BlockKind.PictureDescription)
        {
            return [];
        }

        var inText = Marks.OfPhrase(block.Text, query).Select(mark => block.Boxes.FirstOrDefault(line => line.Overlaps(mark))?.Box);
        var inCaption = Marks.OfPhrase(block.Table?.Caption ?? "", query).Select(_ => (Box?)null);
        var inRows =
            from row in block.Table?.Rows ?? []
            from mark in Marks.OfPhrase(string.Join(' ', row.Cells), query)
            select row.Box;

        return inText.Concat(inCaption).Concat(inRows)
            .GroupBy(line => line)
            .SelectMany(same => same.Select((line, index) => new Found(query, line?.Page ?? block.Page) { Line = line, Earlier = index }));
    }
}
