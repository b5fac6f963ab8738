using System.Text.RegularExpressions;
using FabricRag.Contracts;

namespace FabricRag.Query.Search.Places;

/// <summary>A figure, table or section, which is where its caption or heading is, and not where it is mentioned.</summary>
/// <param name="Kind">As <see cref="KindOf"/> gives it.</param>
/// <param name="Number">Such as "3", "4.2" or "C".</param>
internal sealed partial record LabelledPart(string Kind, string Number) : NamedPlace($"is {Kind} {Number}")
{
    /// <summary>The words that come before such a number.</summary>
    public const string Kinds =
        @"fig(?:ure|ura)?|abb(?:ildung)?|chart|graph|diagram|map|plate|box|exhibit|listing|algorithm|"
        + @"tab(?:le|elle|leau|la)?|schedule|appendix|annexe?|anhang|anexo|"
        + @"chapter|kapitel|chapitre|capítulo|section|abschnitt|sección|clause|"
        + @"article|artikel|artículo|part|unit|module|lesson|item|note|rule";

    /// <summary>Digits, a capital letter or a Roman numeral, with any subdivisions: "3", "2-1", "1A", "A.2", "IV".</summary>
    public const string Numbers =
        @"(?-i:[A-Z]?-?[0-9]{1,3}[A-Z]?|[IVX]{1,5}|[A-Z])(?:[.-][0-9]{1,3}){0,4}(?![0-9]|[.-][0-9]|(?-i:\p{Lu}|\p{Ll}{2}))";

    private static readonly string[] Sections = ["section", "chapter", "clause", "abschnitt", "kapitel", "sección"];

    /// <summary>The same for a word and its abbreviation.</summary>
    public static string KindOf(string word) => word.ToLowerInvariant() switch
    {
        "fig" or "figura" or "abb" or "abbildung" => "figure",
        "tab" or "tabelle" or "tableau" or "tabla" => "table",
        var kind => kind,
    };

    public override IEnumerable<Chunk> In(IReadOnlyList<Chunk> document) => document.Where(chunk =>
        chunk.Headings.Any(heading => HasCaption(heading) || IsNumberedSection(heading)) || HasCaption(chunk.Text));

    // "Table 3: Fares" and "Table 3 Fares" at the start of a line, but not "Table 3 shows".
    [GeneratedRegex(
        $@"^(?<kind>{Kinds})\.? ?(?<number>{Numbers})[a-z]?(?: *$| *[:.|–—-]| +(?-i:[\p{{Lu}}0-9“""]))",
        RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Caption();

    private bool HasCaption(string text) => Caption().Matches(text)
        .Any(caption => caption.Groups["number"].Value == Number && KindOf(caption.Groups["kind"].Value) == Kind);

    // Such a heading often has its number alone: "4.2 Fares", or "B Proofs" for an appendix.
    private bool IsNumberedSection(string heading) =>
        (Sections.Contains(Kind) || Kind == "appendix")
        && heading.Split(' ', 2) is [var first, [var initial, ..]]
        && first.TrimEnd('.') == Number
        && char.IsUpper(initial);
}
