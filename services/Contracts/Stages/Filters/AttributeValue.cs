using System.Globalization;
using System.Text.RegularExpressions;
using static FabricRag.Contracts.Stages.Comparison.Types;

namespace FabricRag.Contracts.Stages.Filters;

/// <summary>A value of metadata or of a row's field, in each of the types that it can be read as.</summary>
/// <remarks>Azure AI Search stores these readings, so a change to them needs a new filter format there.</remarks>
/// <param name="Text">As it was written.</param>
/// <param name="Number">Null unless it is a number.</param>
/// <param name="Time">In milliseconds since 1970 began. Null unless it is a date.</param>
public sealed partial record AttributeValue(string Text, double? Number, long? Time)
{
    private const int SortedCharacters = 100;

    // No number or date is longer, and a long text is spared the patterns.
    private const int LongestTyped = 64;

    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'H:mmK",
        "yyyy-MM-dd'T'H:mm:ss.FFFFFFFK",
        "yyyy-MM-dd H:mmK",
        "yyyy-MM-dd H:mm:ss.FFFFFFFK",
    ];

    public static AttributeValue Of(string text) =>
        text.Length > LongestTyped ? new(text, null, null) : new(text, ReadNumber(text), ReadTime(text));

    /// <summary>The part of a text that decides its order.</summary>
    public static string SortKey(string text) => text.Length > SortedCharacters ? text[..SortedCharacters] : text;

    public bool Satisfies(Comparison comparison)
    {
        if (comparison is { Relation: Relation.Equal, HasText: true })
        {
            return Text == comparison.Text;
        }

        var order = CompareTo(comparison);
        return comparison.Relation switch
        {
            Relation.Equal => order == 0,
            Relation.Less => order < 0,
            Relation.LessOrEqual => order <= 0,
            Relation.Greater => order > 0,
            Relation.GreaterOrEqual => order >= 0,
            _ => true,
        };
    }

    /// <summary>Null when this cannot be read as the comparison's type.</summary>
    private int? CompareTo(Comparison comparison) => comparison.ValueCase switch
    {
        Comparison.ValueOneofCase.Number => Number?.CompareTo(comparison.Number),
        Comparison.ValueOneofCase.Time => Time?.CompareTo(comparison.Time),
        _ => string.CompareOrdinal(SortKey(Text), SortKey(comparison.Text)),
    };

    private static double? ReadNumber(string text)
    {
        var match = ShownNumber().Match(text);
        if (!match.Success)
        {
            return null;
        }

        const NumberStyles Style = NumberStyles.Float | NumberStyles.AllowThousands;
        var size = double.Parse(match.Groups["digits"].ValueSpan, Style, CultureInfo.InvariantCulture);
        if (!double.IsFinite(size))
        {
            return null;
        }

        // An index may tell a negative zero from zero.
        return match.Groups["negative"].Success && size > 0 ? -size : size;
    }

    private static long? ReadTime(string text)
    {
        var isTime = DateTimeOffset.TryParseExact(
            text, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time);
        return isTime ? time.ToUnixTimeMilliseconds() : null;
    }

    // A spreadsheet's cells are read as they are shown: 1,200.50, $5, 12%, and (300) for -300.
    [GeneratedRegex(
        """
        \A ( (?<negative> - ) | \+ | (?<negative> (?<bracket> \( ) ) )? ( \p{Sc} [ ]? )?
        (?<digits> ( ( [1-9][0-9]{0,2} (,[0-9]{3})+ | [0-9]+ ) ( \.[0-9]+ )? | \.[0-9]+ ) ( [eE] [-+]? [0-9]+ )? )
        ( [ ]? [%\p{Sc}] )? (?(bracket) \) ) \z
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ShownNumber();
}
