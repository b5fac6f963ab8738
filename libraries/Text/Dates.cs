using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FabricRag.Text;

/// <summary>A day, and where a text names it.</summary>
public readonly record struct DateMention(DateOnly Day, int Start, int End);

/// <summary>Finds whole dates, however they are spelled.</summary>
public static partial class Dates
{
    private static readonly ConcurrentDictionary<string, Dictionary<string, int>> MonthsByLanguage = new();

    /// <summary>The dates of a text, in order. One such as 05/03/2024 comes twice, as it can be read in two ways.</summary>
    /// <param name="text">Any text.</param>
    /// <param name="language">An ISO 639-1 code, or "". Its names of months count beside the English ones.</param>
    public static List<DateMention> Find(string text, string language)
    {
        List<DateMention> dates = [];
        if (!Year().IsMatch(text))
        {
            return dates;
        }

        foreach (var match in Date().Matches(text).Cast<Match>())
        {
            int Number(string group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

            void Add(int month, int day)
            {
                var year = Number("year");
                if (month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month))
                {
                    dates.Add(new(new(year, month, day), match.Index, match.Index + match.Length));
                }
            }

            var name = match.Groups["name"];
            var month = name.Success ? MonthsOf(language).GetValueOrDefault(name.Value) : Number("month");
            var day = Number("day");
            Add(month, day);
            if (match.Groups["either"].Success && month != day)
            {
                Add(day, month);
            }
        }

        return dates;
    }

    /// <summary>The text with each date that has one reading written as "5 March 2024".</summary>
    public static string SpellOut(string text, string language)
    {
        var spelled = new StringBuilder(text);
        foreach (var readings in Find(text, language).GroupBy(date => date.Start).Reverse())
        {
            if (readings.ToList() is [var (day, start, end)])
            {
                spelled.Remove(start, end - start).Insert(start, day.ToString("d MMMM yyyy", CultureInfo.InvariantCulture));
            }
        }

        return spelled.ToString();
    }

    /// <summary>The months, from 1, that a text names in English, with or without a whole date.</summary>
    public static IEnumerable<int> EnglishMonthsIn(string text)
    {
        foreach (Match word in CapitalizedWord().Matches(text))
        {
            if (!MonthsOf("").TryGetValue(word.Value, out var month))
            {
                continue;
            }

            // "Jan" and "May" are also a name and a verb, so they need a number or a sentence around them.
            var isSpelledOut = word.Value == DateTimeFormatInfo.InvariantInfo.GetMonthName(month);
            var isClear = word.Value == "May" ? word.Groups["inSentence"].Success : isSpelledOut;
            if (isClear || word.Groups["byNumber"].Success)
            {
                yield return month;
            }
        }
    }

    private static Dictionary<string, int> MonthsOf(string language) =>
        MonthsByLanguage.GetOrAdd(Languages.Codes.Contains(language) ? language : "", ListMonths);

    private static Dictionary<string, int> ListMonths(string language)
    {
        Dictionary<string, int> months = new(StringComparer.OrdinalIgnoreCase) { ["sept"] = 9 };
        foreach (var format in new[] { FormatOf(language), DateTimeFormatInfo.InvariantInfo })
        {
            foreach (var names in new[] { format.MonthNames, format.MonthGenitiveNames, format.AbbreviatedMonthNames })
            {
                foreach (var (index, name) in names.Index())
                {
                    months.TryAdd(name.TrimEnd('.'), index + 1);
                }
            }
        }

        return months;
    }

    private static DateTimeFormatInfo FormatOf(string language)
    {
        try
        {
            return CultureInfo.GetCultureInfo(language).DateTimeFormat;
        }
        catch (CultureNotFoundException)
        {
            // A runtime without ICU knows only the invariant culture.
            return DateTimeFormatInfo.InvariantInfo;
        }
    }

    [GeneratedRegex(
        """
        \b (?= [A-Z] ) ( (?<= (?<byNumber> [0-9] ) [ -] ) | (?<= (?<inSentence> [a-z,] ) [ -] ) | )
        [A-Z][a-z]{2,8} \b (?= (?<byNumber> \.? [ -] [0-9] )? )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex CapitalizedWord();

    [GeneratedRegex("[12][0-9]{3}")]
    private static partial Regex Year();

    [GeneratedRegex(
        """
        (?<![0-9])
        (   (?<year>[12][0-9]{3}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
        |   (?<year>[12][0-9]{3}) \ ?[年년]\ ? (?<month>[0-9]{1,2}) \ ?[月월]\ ? (?<day>[0-9]{1,2}) (\ ?[日号일])?
        |   (?<day>[0-9]{1,2}) \. (?<month>[0-9]{1,2}) \. (?<year>[12][0-9]{3})
        |   (?<day>[0-9]{1,2}) (?<either>[-/]) (?<month>[0-9]{1,2}) [-/] (?<year>[12][0-9]{3})
        |   (?<day>[0-9]{1,2}) (st|nd|rd|th|er|\.)? [\s-] ((of|de)\s)? (?<name>\p{L}{3,12}) \.?,? [\s-] (del?\s)? (?<year>[12][0-9]{3})
        |   \b (?<name>\p{L}{3,9}) \.? \s (?<day>[0-9]{1,2}) (st|nd|rd|th)? ,? \s (?<year>[12][0-9]{3})
        )
        (?![0-9])
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase)]
    private static partial Regex Date();
}
