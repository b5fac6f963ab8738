using System.Text.RegularExpressions;

namespace FabricRag.Query.Ask.Quoted.Quoting;

/// <summary>Shortens a passage that is too long to quote.</summary>
internal static partial class Excerpt
{
    /// <summary>All of it if it fits, and else the run of clauses that holds most of the question, with its words nearest the middle.</summary>
    public static Stretch Of(SourceHit source, Stretch place, int longest)
    {
        if (source.Size(place) <= longest)
        {
            return place;
        }

        var clauses = Clause().Matches(place.In(source.Text)).Select(match => new Stretch(place.Start + match.Index, place.Start + match.Index + match.Length)).ToList();
        var covers = clauses.ConvertAll(clause => source.Terms.Cover(source.Match(clause)));
        var centre = clauses.Zip(covers, (clause, cover) => Middle(clause) * cover).Sum() / Math.Max(covers.Sum(), double.Epsilon);
        return clauses
            .Select((first, i) => clauses.Skip(i).Select(first.Through).TakeWhile(run => source.Size(run) <= longest).LastOrDefault(first))
            .DistinctBy(run => run.End)
            .DefaultIfEmpty(place)
            .MaxBy(run => (source.Terms.Cover(source.Match(run)), -Math.Abs(Middle(run) - centre)));
    }

    private static double Middle(Stretch place) => (place.Start + place.End) / 2.0;

    // Up to a comma or the end of a line; failing that up to a space; failing that as much as never splits a surrogate pair.
    [GeneratedRegex(@"\S.{0,150}?([,;:](?=\s)|[，；：、]|$)|\S.{0,150}(?=\s)|\S.{0,150}(?![\uDC00-\uDFFF])", RegexOptions.Multiline)]
    private static partial Regex Clause();
}
