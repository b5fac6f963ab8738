using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FabricRag.Text;

namespace FabricRag.Query.Ask.Generated.Checks;

/// <summary>A number, month or weekday in a text, as the values that it may stand for: "5 pm" is 5 or 17.</summary>
internal sealed partial record Figure(IReadOnlyList<string> Values)
{
    private const string HanDigits = "〇一二三四五六七八九十";

    private static readonly string[] Ones =
    [
        "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve",
        "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen",
    ];

    private static readonly string[] Tens = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

    public bool IsAmong(IReadOnlySet<string> values) => Values.Any(values.Contains);

    /// <summary>The figures that a text states, and every value that it can vouch for.</summary>
    public static (List<Figure> Stated, HashSet<string> Values) Read(string text)
    {
        text = WithAsciiDigits(text);
        List<Figure> stated = [];
        HashSet<string> values = [];
        foreach (Match match in Numeral().Matches(text))
        {
            ReadNumeral(match, stated, values);
        }

        foreach (Match match in NumberWord().Matches(text))
        {
            var value = Format(ValueOf(match));
            values.Add(value);

            // "Two reasons" is the model's own count, but "two days" is a fact.
            if (match.Groups["unit"].Success && value != "1")
            {
                stated.Add(new([value]));
            }
        }

        foreach (var month in Dates.EnglishMonthsIn(text))
        {
            stated.Add(new([$"month {month}"]));
            values.UnionWith([$"month {month}", Format(month)]);
        }

        foreach (Match match in Weekday().Matches(text))
        {
            var day = match.Value[..3];
            values.Add(day);
            if (match.Value.Length > 5)
            {
                stated.Add(new([day]));
            }
        }

        values.UnionWith(
            from date in NumericDate().Matches(text)
            from part in date.Groups["month"].Captures
            select $"month {part.Value.TrimStart('0')}");
        values.UnionWith(
            from character in text.Replace('两', '二')
            where HanDigits.Contains(character, StringComparison.Ordinal)
            select Format(HanDigits.IndexOf(character, StringComparison.Ordinal)));
        return (stated, values);
    }

    private static void ReadNumeral(Match match, List<Figure> stated, HashSet<string> values)
    {
        var digits = match.Groups["digits"].Value;
        if (DottedDate().IsMatch(digits))
        {
            var parts = Array.ConvertAll(digits.Split('.'), part => Readings(part)[0]);
            stated.AddRange(parts.Select(part => new Figure([part])));
            values.UnionWith(parts);
            return;
        }

        var readings = Readings(digits);
        var hasValue = decimal.TryParse(readings[0], CultureInfo.InvariantCulture, out var value) && value < 1e15m;
        if (match.Groups["scale"].Success && hasValue)
        {
            // A table "in millions" bears out "5 million", but "5 billion" does not.
            var scaled = Format(value * ScaleOf(match.Groups["scale"].Value));
            stated.Add(new([scaled, .. readings]));
            values.Add(scaled);
            if (match.Groups["scale"].Length == 1)
            {
                // A "k" is as often a part of a name, as in 401k.
                values.UnionWith(readings);
            }

            return;
        }

        if (match.Groups["afternoon"].Success && hasValue && value < 12)
        {
            readings.Add(Format(value + 12));
        }

        stated.Add(new(readings));
        values.UnionWith(readings);

        // "12 500" may be two numbers that stand side by side.
        values.UnionWith(digits.Split(' ').Select(part => Readings(part)[0]));
    }

    /// <summary>"1,500" is 1500, and in much of Europe 1.500.</summary>
    private static List<string> Readings(string digits)
    {
        var grouped = Grouped().Match(digits);
        if (grouped.Success)
        {
            var whole = string.Concat(grouped.Groups["whole"].Value.Where(char.IsAsciiDigit));
            return [Trim($"{whole}.{grouped.Groups["fraction"].Value}"), digits.Replace(',', '.')];
        }

        var isDecimal = digits.Count(character => !char.IsAsciiDigit(character)) <= 1;
        return [isDecimal ? Trim(digits.Replace(',', '.')) : digits];
    }

    private static string Trim(string number)
    {
        var parts = number.Split('.');
        var whole = parts[0].TrimStart('0').PadLeft(1, '0');
        var fraction = parts.Length > 1 ? parts[1].TrimEnd('0') : "";
        return fraction.Length == 0 ? whole : $"{whole}.{fraction}";
    }

    private static string Format(decimal value) => Trim(value.ToString(CultureInfo.InvariantCulture));

    private static decimal ScaleOf(string word) => char.ToLowerInvariant(word[0]) switch
    {
        'h' => 100,
        'm' => 1_000_000,
        'b' => 1_000_000_000,
        _ => 1000,
    };

    private static decimal ValueOf(Match words)
    {
        var tens = Array.IndexOf(Tens, words.Groups["tens"].Value.ToLowerInvariant());
        var ones = Array.IndexOf(Ones, words.Groups["ones"].Value.ToLowerInvariant());
        var value = (tens < 0 ? 0 : 20 + (10 * tens)) + Math.Max(ones, 0);
        return words.Groups["scale"].Success ? value * ScaleOf(words.Groups["scale"].Value) : value;
    }

    private static string WithAsciiDigits(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (char.IsDigit(character))
            {
                plain.Append((int)char.GetNumericValue(character));
            }
            else
            {
                plain.Append(character is '\u00A0' or '\u202F' or '\u2009' ? ' ' : character);
            }
        }

        return plain.ToString();
    }

    // The minutes of a full hour say nothing: 9:00 is 9.
    [GeneratedRegex(
        """
        (?<digits> [0-9]{1,3} ( [ ][0-9]{3} )+ (?![0-9]) ( [.,][0-9]+ )? | [0-9]+ ( [.,][0-9]+ )* ) ( :00 (?![0-9]) )*
        ( [ ]? (?<scale> thousand | million | billion | bn ) \b | (?<scale> k ) \b
        | (?= ( :[0-9]{2} )? [ ]? (?<afternoon> p\.?m ) \b ) )?
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\A(?<whole>[1-9][0-9]{0,2}(?<separator>[., ])[0-9]{3}(\k<separator>[0-9]{3})*)([.,](?<fraction>[0-9]+))?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"\A[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}\z")]
    private static partial Regex DottedDate();

    [GeneratedRegex(@"\b[0-9]{4}[-/](?<month>[0-9]{1,2})\b|\b(?<month>[0-9]{1,2})[-/.](?<month>[0-9]{1,2})[-/.][0-9]{2,4}\b")]
    private static partial Regex NumericDate();

    [GeneratedRegex(
        """
        \b ( (?<tens> twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety )
             ( [ -] (?<ones> one|two|three|four|five|six|seven|eight|nine ) )?
           | (?<ones> zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|(thir|four|fif|six|seven|eigh|nine)teen ) )
        \b ( [ ] (?<scale> hundred|thousand|million|billion ) \b )?
        (?<unit> [ -] ( second|minute|hour|day|week|month|year|euro|dollar|pound|cent|percent|kilo|mile|met(re|er) ) )?
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex NumberWord();

    [GeneratedRegex(@"\b((Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)days?|Mon|Tues?|Wed|Thu(rs)?|Fri|Sat|Sun)\b")]
    private static partial Regex Weekday();
}
