using FabricRag.Contracts;

namespace FabricRag.Query.Search.Signals;

/// <summary>A query that spells out a section's heading or a table's caption asks for that section, however many other words it has.</summary>
internal static class HeadingSignal
{
    private const int NearestHeadings = 3;

    // Fewer words than this match by chance too often to count in full.
    private const double TellingWords = 3;

    public static void Add(List<Contender> contenders, QueryWords query, DocumentNames names, double weight)
    {
        if (weight == 0)
        {
            return;
        }

        foreach (var document in contenders.GroupBy(contender => (contender.Document, contender.Chunk.Language)))
        {
            var (name, language) = document.Key;
            var asked = query.In(language).ToLookup(word => names.Names(name, word), word => word.Term);
            Dictionary<string, double> known = [];
            double Match(string heading)
            {
                if (!known.TryGetValue(heading, out var match))
                {
                    var terms = DocumentTerms.Of(heading, language).Except(asked[true]).ToList();
                    var shared = terms.Count(asked[false].Contains);
                    known[heading] = match = shared == 0 ? 0 : Math.Min(shared / TellingWords, 1) * shared / terms.Count;
                }

                return match;
            }

            foreach (var contender in document)
            {
                if (TitlesOf(contender.Chunk).MaxBy(Match) is { } heading && Match(heading) > 0)
                {
                    contender.Add("heading", weight * Match(heading), () => $"under \"{heading}\"");
                }
            }
        }
    }

    // A table's title is its caption, or failing that the first cell of its header.
    private static IEnumerable<string> TitlesOf(Chunk chunk) => chunk.Headings.TakeLast(NearestHeadings).Concat(
        chunk.Parts.Where(part => part.TableHeader).Take(1).Select(part => chunk.Text.Substring(part.Start, part.Length).Split('|')[0].Trim()));
}
