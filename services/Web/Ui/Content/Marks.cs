using System.Text;
using System.Text.RegularExpressions;
using FabricRag.Contracts;

namespace FabricRag.Web.Ui.Content;

/// <summary>Finds the stretches of a text to highlight. They come in order and never overlap.</summary>
internal static partial class Marks
{
    private const int MostWords = 50;

    // The marks of other scripts, such as vowel signs, tell words apart.
    private const string Accent = @"[\u0300-\u036f]";

    private static readonly HashSet<string> Fillers = new(
        ["and", "any", "are", "but", "can", "did", "for", "has", "how", "its", "not", "the", "was", "who", "why", "you"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The quote, or else each of its lines, since a quoted table row comes with its header. No quote means the whole text.</summary>
    public static List<Range> OfQuote(string text, string? quote)
    {
        if (string.IsNullOrEmpty(quote))
        {
            return [0..text.Length];
        }

        var (marks, from) = (new List<Range>(), 0);
        foreach (var piece in text.Contains(quote, StringComparison.Ordinal) ? [quote] : quote.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (text.IndexOf(piece, from, StringComparison.Ordinal) is >= 0 and var start)
            {
                from = start + piece.Length;
                marks.Add(start..from);
            }
        }

        return marks.Count > 0 ? marks : [0..text.Length];
    }

    /// <summary>The words that begin as a word of the query does. A short one must match whole, and one such as "of" or "the" is left alone.</summary>
    public static List<Range> OfWords(string text, string query)
    {
        var words = Word().Matches(query).Select(word => word.Value).Where(word => (word.Length > 2 || !word.All(char.IsAsciiLetter)) && !Fillers.Contains(word)).Take(MostWords).ToList();
        var marks = new List<Range>();
        foreach (Match found in Word().Matches(text))
        {
            if (words.Exists(word => word.Length > 3 ? found.Value.StartsWith(word, StringComparison.OrdinalIgnoreCase) : found.Value.Equals(word, StringComparison.OrdinalIgnoreCase)))
            {
                marks.Add(found.Index..(found.Index + found.Length));
            }
        }

        return marks;
    }

    /// <summary>Each occurrence of a phrase, whatever its case, its accents and the white space between its words.</summary>
    /// <remarks>text-layer.js finds the same matches on a page's picture.</remarks>
    public static List<Range> OfPhrase(string text, string phrase)
    {
        var words = BaseLetters(Accents().Replace(phrase, "")).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0)
        {
            return [];
        }

        static string PatternOf(string word) =>
            string.Concat(word.EnumerateRunes().Select(letter => $"{Regex.Escape(letter.ToString())}{Accent}*"));

        var pattern = string.Join(@"\s+", words.Select(PatternOf));
        var matches = Regex.Matches(BaseLetters(text), pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        return [.. matches.Select(match => match.Index..(match.Index + match.Length))];
    }

    public static bool Overlaps(this TextBox line, Range mark) =>
        line.Start < mark.End.Value && mark.Start.Value < line.Start + line.Length;

    /// <summary>Cuts a stretch of the text where marks begin and end.</summary>
    public static IEnumerable<(string Text, bool Marked)> Cut(string text, Range stretch, IEnumerable<Range> marks)
    {
        var (at, end) = (stretch.Start.Value, stretch.End.Value);
        foreach (var mark in marks)
        {
            var (first, last) = (Math.Max(mark.Start.Value, at), Math.Min(mark.End.Value, end));
            if (first < last)
            {
                yield return (text[at..first], false);
                yield return (text[first..last], true);
                at = last;
            }
        }

        yield return (text[at..end], false);
    }

    // Chinese has no spaces, so each of its characters counts as a word.
    /// <summary>A text of the same length, with "e" for each "é".</summary>
    private static string BaseLetters(string text) =>
        Composable().Replace(text, letter => letter.Value.Normalize(NormalizationForm.FormD)[..1]);

    [GeneratedRegex(Accent)]
    private static partial Regex Accents();

    // The Latin, Greek and Cyrillic blocks that have letters with accents.
    [GeneratedRegex(@"[\u00c0-\u024f\u0386-\u04ff\u1e00-\u1fff]")]
    private static partial Regex Composable();

    [GeneratedRegex(@"\p{IsCJKUnifiedIdeographs}|[\p{L}\p{M}\p{N}-[\p{IsCJKUnifiedIdeographs}]]+")]
    private static partial Regex Word();
}
