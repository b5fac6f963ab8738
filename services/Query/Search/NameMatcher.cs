using System.Text.RegularExpressions;
using FabricRag.Text;

namespace FabricRag.Query.Search;

/// <summary>A word of a document's name that a query has.</summary>
/// <param name="Start">Where it starts in the query.</param>
/// <param name="End">Where it ends there.</param>
/// <param name="Strength">1 for the whole word, and less for its beginning or for a word of two characters.</param>
internal readonly record struct NameMatch(int Start, int End, double Strength);

/// <summary>Finds the words of file names in a query, though names run words together and people shorten them.</summary>
internal sealed partial class NameMatcher
{
    private const int MostWordsJoined = 4;
    private const int ShortestBeginning = 3;

    private readonly QueryWords _query;

    // Each word of the query, and each run of a few, written together: "Blue Lake" is "bluelake".
    private readonly List<(string Text, int Start, int End)> _runs = [];

    public NameMatcher(QueryWords query)
    {
        _query = query;
        var words = Word().Matches(query.Text);
        for (var first = 0; first < words.Count; first++)
        {
            var joined = "";
            foreach (var last in words.Skip(first).Take(MostWordsJoined))
            {
                joined += last.Value.ToLowerInvariant();
                _runs.Add((joined, words[first].Index, last.Index + last.Length));
            }
        }
    }

    /// <summary>The words of a name, folders included, without its extension, function words and lone characters.</summary>
    public static List<(string Text, string Stem)> WordsOf(string document, string language) =>
    [
        .. from word in Word().Matches(Path.ChangeExtension(document, null)).Select(match => match.Value.ToLowerInvariant()).Distinct()
           where word.Length > 1
           let terms = DocumentTerms.Of(word, language)
           where terms.Length > 0
           select (word, terms[0]),
    ];

    public NameMatch? Find(string word, string stem, string language)
    {
        if (Languages.IsUnspaced(word[0]))
        {
            return _query.Text.IndexOf(word, StringComparison.OrdinalIgnoreCase) is >= 0 and var start ? new(start, start + word.Length, 1) : null;
        }

        var whole = word is [var first, var second] && char.IsDigit(first) == char.IsDigit(second) ? 0.5 : 1;
        if (_runs.Find(run => run.Text == word) is { Text: not null } same)
        {
            return new(same.Start, same.End, whole);
        }

        var terms = _query.In(language);
        if (terms.Find(term => term.Term == stem && !term.Corrected) is { Term: not null } inflected)
        {
            return new(inflected.Start, inflected.End, whole);
        }

        // Only a proper name is shortened so: "Acme" for "ACMEHOLDINGS", but not "car" for "carpet".
        var beginning = _runs.FindLast(run => run.Text.Length >= ShortestBeginning && word.StartsWith(run.Text, StringComparison.Ordinal)
            && char.IsUpper(_query.Text[run.Start]) && terms.Exists(term => term.Start == run.Start));
        return beginning.Text is null ? null : new(beginning.Start, beginning.End, 0.6 + (0.4 * beginning.Text.Length / word.Length));
    }

    // A lone letter stays with its number, as in "Q2" and "10K".
    [GeneratedRegex(@"[\p{L}\p{M}]{2,}|\d+\p{L}(?![\p{L}\d])|\p{L}\d*|\d+")]
    private static partial Regex Word();
}
