using System.Runtime.CompilerServices;
using System.Text;
using FabricRag.Indexer.Embedded.Reading;
using FabricRag.Text;
using Lucene.Net.Index;

namespace FabricRag.Indexer.Embedded.Keywords;

/// <summary>Matches compounds with their parts when a query runs, with the index's own terms as the dictionary.</summary>
internal static class Compounds
{
    private const int ShortestPart = 4;
    private const int LongestWord = 60;
    private const int MostCompounds = 24;

    // What a compound has beside the part must be a word too: "reis" is no part of "preisliste".
    private const int ShortestRest = 3;

    // By a segment's files, which its deletions do not change.
    private static readonly ConditionalWeakTable<object, Dictionary<string, string>> LongTerms = [];

    /// <summary>The indexed terms that have this one as a part, shortest first.</summary>
    public static IEnumerable<string> Holding(Corpus corpus, LanguageField language, string term)
    {
        if (term.Length < ShortestPart || !term.All(char.IsLetter))
        {
            return [];
        }

        return corpus.Segments
            .Select(segment => LongTerms.GetValue(segment.Reader.CoreCacheKey, _ => ListLongTerms(segment)))
            .SelectMany(byField => LinesHolding(byField.GetValueOrDefault(language.Name, ""), term))
            .Distinct()
            .OrderBy(compound => compound.Length).ThenBy(compound => compound, StringComparer.Ordinal)
            .Take(MostCompounds);
    }

    /// <summary>The two indexed terms that a word is made of, by the most even split. Empty when there are none.</summary>
    public static string[] PartsOf(Corpus corpus, LanguageField language, string word)
    {
        if (word.Length is < 2 * ShortestPart or > LongestWord)
        {
            return [];
        }

        string? IndexedTerm(string part) =>
            Analyzers.Terms(part, language.Code) is [var term]
            && corpus.Segments.Any(segment => segment.Reader.DocFreq(new(language.Name, term.Text)) > 0)
                ? term.Text
                : null;

        var splits = Enumerable.Range(ShortestPart, word.Length - (2 * ShortestPart) + 1);
        foreach (var split in splits.OrderBy(split => Math.Abs(word.Length - (2 * split))))
        {
            // An "s" may join the two, as in "Urlaubsanspruch".
            if (IndexedTerm(word[split..]) is { } last && (IndexedTerm(word[..split]) ?? IndexedTerm(word[..split].TrimEnd('s'))) is { } first)
            {
                return [first, last];
            }
        }

        return [];
    }

    private static IEnumerable<string> LinesHolding(string lines, string term)
    {
        for (var at = lines.IndexOf(term, StringComparison.Ordinal); at >= 0; at = lines.IndexOf(term, at + 1, StringComparison.Ordinal))
        {
            var (start, end) = (lines.LastIndexOf('\n', at) + 1, lines.IndexOf('\n', at));
            var (before, after) = (at - start, end - at - term.Length);
            if (before >= ShortestRest || (before == 0 && after >= ShortestRest))
            {
                yield return lines[start..end];
            }
        }
    }

    // One string with a term on each line is searched at the speed of memory.
    private static Dictionary<string, string> ListLongTerms(Segment segment) => segment.Languages
        .Where(language => Languages.JoinsCompounds(language.Code))
        .ToDictionary(language => language.Name, language => ListLongTerms(segment.Reader.GetTerms(language.Name)));

    private static string ListLongTerms(Terms terms)
    {
        StringBuilder lines = new();
        for (var term = terms.GetEnumerator(); term.MoveNext();)
        {
            if (term.Term.Length >= ShortestPart + ShortestRest)
            {
                lines.Append(term.Term.Utf8ToString()).Append('\n');
            }
        }

        return lines.ToString();
    }
}
