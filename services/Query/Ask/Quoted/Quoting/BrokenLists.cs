using FabricRag.Contracts;

namespace FabricRag.Query.Ask.Quoted.Quoting;

/// <summary>Puts together a lead-in and its list, or two halves of a list, that a page break left in two chunks.</summary>
internal static class BrokenLists
{
    /// <summary>Whether a quote ends its chunk with a lead-in or a list item, and so may run on in the next.</summary>
    public static bool MayRunOn(Quote quote, IReadOnlyList<Hit> hits)
    {
        var (source, place, _) = quote.Pieces[^1];
        var chunk = hits[source].Chunk;
        var endsChunk = chunk.Text.AsSpan(place.End).IsWhiteSpace();
        return endsChunk && (Quoter.StopsAtColon(chunk.Text) || chunk.Parts is [.., { Kind: BlockKind.ListItem }]);
    }

    /// <summary>The position of the hit that lies so many chunks after another in the same section, or -1.</summary>
    public static int Neighbour(IReadOnlyList<Hit> hits, int source, int step)
    {
        var chunk = hits[source].Chunk;
        return hits.ToList().FindIndex(other => other.SharesDocumentWith(hits[source])
            && other.Chunk.Ordinal == chunk.Ordinal + step
            && other.Chunk.Headings.Equals(chunk.Headings));
    }

    /// <summary>Each quote with the rest of its list, as far as the hits have it. One that an earlier quote has taken in is dropped.</summary>
    public static List<Quote> Mend(List<Quote> quotes, IReadOnlyList<Hit> hits)
    {
        List<Quote> mended = [];
        foreach (var quote in quotes.Select(quote => Mend(quote, hits)))
        {
            var given = mended.SelectMany(earlier => earlier.Pieces);
            if (!given.Any(piece => quote.Pieces.Exists(own => own.Source == piece.Source && own.Place.Overlaps(piece.Place))))
            {
                mended.Add(quote);
            }
        }

        return mended;
    }

    private static Quote Mend(Quote quote, IReadOnlyList<Hit> hits)
    {
        if (quote.Pieces is not [var (source, place, _)])
        {
            return quote;
        }

        var chunk = hits[source].Chunk;
        var room = Quoter.LongestList - place.Length;
        if (MayRunOn(quote, hits) && Neighbour(hits, source, 1) is >= 0 and var next)
        {
            var parts = hits[next].Chunk.Parts;
            var isAnnounced = Quoter.StopsAtColon(chunk.Text);
            var rest = parts.TakeWhile((part, i) => IsItem(part) || (isAnnounced && (i == 0 || part.Kind == BlockKind.Table)));
            if (rest.TakeWhile((part, i) => part.Start + part.Length <= room || (isAnnounced && i == 0)).LastOrDefault() is { } last)
            {
                quote = quote with { Pieces = [.. quote.Pieces, new(next, new(0, last.Start + last.Length))] };
                room -= last.Start + last.Length;
            }
        }

        var startsMidList = chunk.Parts is [var first, ..] && IsItem(first) && place.Overlaps(Stretch.Of(first));
        if (startsMidList && Neighbour(hits, source, -1) is >= 0 and var previous && Opening(hits[previous].Chunk) is { } opening && opening.Length <= room)
        {
            quote = new([new(previous, opening), .. quote.Pieces]);
        }

        return quote;
    }

    private static bool IsItem(ChunkPart part) => part.Kind == BlockKind.ListItem;

    // The items that end a chunk, from the last sentence of their lead-in.
    private static Stretch? Opening(Chunk chunk)
    {
        var passages = Passage.Of(chunk, Passage.LanguageOf(chunk));
        var lastProse = passages.FindLastIndex(passage => !IsItem(passage.Part));
        var leadsIn = lastProse >= 0 && Quoter.StopsAtColon(passages[lastProse].Place.In(chunk.Text));
        var first = passages.ElementAtOrDefault(leadsIn ? lastProse : lastProse + 1);
        return first is null ? null : new(first.Place.Start, chunk.Text.Length);
    }
}
