using System.Text.RegularExpressions;

namespace FabricRag.Text;

/// <summary>Tells a text's language from its script and its function words.</summary>
public static partial class Languages
{
    private const int Samples = 16;
    private const int SampleLength = 500;

    private static readonly Lazy<HashSet<string>> AnyFunctionWord = new(() => Language.All
        .Where(language => language.Script == Script.Latin)
        .SelectMany(language => language.StopWords)
        .ToHashSet(StringComparer.OrdinalIgnoreCase));

    /// <summary>The ISO 639-1 codes that <see cref="Detect"/> can give.</summary>
    public static IReadOnlyList<string> Codes { get; } = [.. Language.All.Select(language => language.Code)];

    /// <summary>The ISO 639-1 code of the text's main language, or "" when it does not show one. A long text is sampled.</summary>
    public static string Detect(ReadOnlySpan<char> text)
    {
        var sample = Sample(text).ToLowerInvariant();
        var script = MainScript(sample);
        return script == Script.Latin
            ? ByFunctionWords(sample)
            : Language.All.FirstOrDefault(language => language.Script == script)?.Code ?? "";
    }

    /// <summary>Whether a character belongs to a script that puts no spaces between words.</summary>
    public static bool IsUnspaced(char character) => ScriptOf(character) is Script.Han or Script.Kana;

    /// <summary>Whether a language writes the parts of a compound as one word, as German does in "Reisekostenabrechnung".</summary>
    public static bool JoinsCompounds(string language) => language is "de" or "nl" or "sv" or "da" or "no" or "fi" or "hu";

    private static string Sample(ReadOnlySpan<char> text)
    {
        if (text.Length <= Samples * SampleLength)
        {
            return text.ToString();
        }

        var pieces = new string[Samples];
        for (var i = 0; i < Samples; i++)
        {
            pieces[i] = text.Slice(text.Length / Samples * i, SampleLength).ToString();
        }

        return string.Join(' ', pieces);
    }

    private static Script MainScript(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('\0', '\u024F'))
        {
            return Script.Latin;
        }

        Span<int> weights = stackalloc int[(int)Script.Hangul + 1];
        foreach (var script in text.Where(char.IsLetter).Select(ScriptOf))
        {
            // One of these characters says about as much as three letters.
            weights[(int)script] += script is Script.Han or Script.Kana or Script.Hangul ? 3 : 1;
        }

        // Japanese mixes Han with kana, which Chinese never uses.
        if (weights[(int)Script.Kana] * 10 > weights[(int)Script.Han])
        {
            weights[(int)Script.Kana] += weights[(int)Script.Han];
        }

        var main = 0;
        for (var i = 1; i < weights.Length; i++)
        {
            main = weights[i] > weights[main] ? i : main;
        }

        return (Script)main;
    }

    private static string ByFunctionWords(string text)
    {
        // Single letters are left out: they are as often initials, units and list markers.
        var known = AnyFunctionWord.Value.GetAlternateLookup<ReadOnlySpan<char>>();
        List<string> functionWords = [];
        var total = 0;
        foreach (var word in Word().EnumerateMatches(text))
        {
            total++;
            var written = text.AsSpan(word.Index, word.Length);
            if (known.Contains(written))
            {
                functionWords.Add(written.ToString());
            }
        }

        var words = functionWords.CountBy(word => word).ToList();
        var (code, found) = Language.All
            .Where(language => language.Script == Script.Latin)
            .Select(language => (language.Code, Found: words.Where(word => language.StopWords.Contains(word.Key)).ToList()))
            .MaxBy(language => language.Found.Sum(word => Math.Sqrt(word.Value)));

        // A table of names has a few chance matches in any language; prose has function words throughout.
        var enough = code == Language.English.Code ? 1 : 2;
        return found.Count >= enough && found.Sum(word => word.Value) * 12 >= total ? code : "";
    }

    private static Script ScriptOf(char letter) => letter switch
    {
        < '\u0250' or (>= '\u1E00' and <= '\u1EFF') => Script.Latin,
        >= '\u0370' and <= '\u03FF' => Script.Greek,
        >= '\u0400' and <= '\u052F' => Script.Cyrillic,
        (>= '\u0600' and <= '\u06FF') or (>= '\uFB50' and <= '\uFDFF') or (>= '\uFE70' and <= '\uFEFC') => Script.Arabic,
        >= '\u0900' and <= '\u097F' => Script.Devanagari,
        >= '\u3040' and <= '\u30FF' => Script.Kana,
        (>= '\u3400' and <= '\u9FFF') or (>= '\uF900' and <= '\uFAFF') => Script.Han,
        >= '\uAC00' and <= '\uD7AF' => Script.Hangul,
        _ => Script.Other,
    };

    [GeneratedRegex(@"\p{L}{2,}")]
    private static partial Regex Word();
}
