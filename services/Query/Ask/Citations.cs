using FabricRag.Contracts;

namespace FabricRag.Query.Ask;

internal static class Citations
{
    /// <summary>Cites a stretch of a hit, with the page, rows and boxes of that stretch alone.</summary>
    public static Citation For(IReadOnlyList<Hit> hits, int source, Stretch quote)
    {
        var chunk = hits[source].Chunk;
        var citation = new Citation
        {
            Collection = hits[source].Collection,
            Document = hits[source].Document,
            Source = source,
            SourceUrl = hits[source].SourceUrl,
            Quote = quote.In(chunk.Text).Trim(),
            Headings = { chunk.Headings },
            Location = Locate(chunk, quote),
            Boxes = { chunk.Boxes.Where(box => box.Box is not null && quote.Overlaps(new(box.Start, box.Start + box.Length))).Select(box => box.Box).Distinct() },
        };

        // A table's repeated header may come from an earlier page than the rows that are quoted with it.
        var first = chunk.Parts.Where(part => quote.Overlaps(Stretch.Of(part))).OrderBy(part => part.TableHeader).FirstOrDefault();
        if (first is { HasPage: true } || chunk.HasPage)
        {
            citation.Page = first is { HasPage: true } ? first.Page : chunk.Page;
        }

        return citation;
    }

    private static Location? Locate(Chunk chunk, Stretch quote)
    {
        if (chunk.Parts.Where(part => part.HasStartSeconds && quote.Overlaps(Stretch.Of(part))).ToList() is [var first, ..] spoken)
        {
            return new() { StartSeconds = first.StartSeconds, EndSeconds = spoken.Max(part => part.EndSeconds) };
        }

        // A chunk gives only its first and last row, so a row's number is known only where none between them is missing.
        var rows = chunk.Parts.Where(part => part is { Kind: BlockKind.Table, TableHeader: false }).Select(Stretch.Of).ToList();
        if (chunk.Location is not { HasFirstRow: true } whole || whole.LastRow - whole.FirstRow + 1 != rows.Count || !rows.Exists(quote.Overlaps))
        {
            return chunk.Location;
        }

        return new(whole) { FirstRow = whole.FirstRow + rows.FindIndex(quote.Overlaps), LastRow = whole.FirstRow + rows.FindLastIndex(quote.Overlaps) };
    }
}
