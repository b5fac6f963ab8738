namespace FabricRag.Query.Ask.Quoted.Quoting;

/// <summary>Quotes a table row with all the others that match the question as well, under their header.</summary>
internal static class MatchingRows
{
    private const int MostRows = 12;

    public static Quote Of(Candidate best, IEnumerable<SourceHit> sources)
    {
        var header = HeaderOf(best.Source, best.Passage);

        // The terms that choose this row are those that its header and its document do not have anyway.
        var common = best.Source.Terms.Best(best.Source.ContextMatch, best.Source.Match(header));
        var choosing = Enumerable.Range(0, common.Length).Where(term => best.Match[term] == 1 && common[term] < 1).ToList();
        bool MatchesAsWell(double[] match) => choosing.TrueForAll(term => match[term] == 1);

        // When the question names the table and no row, its reader wants them all.
        var rows = (
            from source in sources
            where source.Hit.SharesDocumentWith(best.Source.Hit) && source.Terms == best.Source.Terms
            where source == best.Source || (header.Length > 0 && source.Heading == best.Source.Heading)
            orderby source.Hit.Chunk.Ordinal
            from row in source.Passages.Index()
            where row.Item.IsRow && HeaderOf(source, row.Item) == header && MatchesAsWell(source.Matches[row.Index])
            select new Candidate(source, row.Index)).ToList();

        var room = Quoter.LongestList;
        var shown = rows.OrderByDescending(row => row.Passage == best.Passage && row.Source == best.Source)
            .Take(MostRows)
            .TakeWhile((row, i) => (room -= row.Text.Length) >= 0 || i == 0)
            .ToHashSet();
        var left = rows.Count - shown.Count;
        return new(Join(rows.Where(shown.Contains)), header, left > 0 ? $"… and at least {left} more" : "");
    }

    private static string HeaderOf(SourceHit source, Passage row) =>
        string.Join('\n', source.Layout.HeaderOf(row.Part).Select(line => line.In(source.Text)));

    // Rows that follow each other share a citation.
    private static List<Piece> Join(IEnumerable<Candidate> rows)
    {
        List<Piece> pieces = [];
        Candidate? previous = null;
        foreach (var row in rows)
        {
            var place = Excerpt.Of(row.Source, row.Passage.Place, Quoter.LongestList);
            if (previous?.Source == row.Source && previous.Index + 1 == row.Index)
            {
                pieces[^1] = pieces[^1] with { Place = pieces[^1].Place.Through(place) };
            }
            else
            {
                pieces.Add(new(row.Source.Rank, place));
            }

            previous = row;
        }

        return pieces;
    }
}
