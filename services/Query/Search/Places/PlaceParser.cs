using System.Globalization;
using System.Text.RegularExpressions;

namespace FabricRag.Query.Search.Places;

/// <summary>Finds the pages, slides, figures, tables and sections that a query names.</summary>
internal static partial class PlaceParser
{
    private const int MostPlaces = 24;

    // Printed numbers often leave the cover out.
    private const double NextPageCertainty = 0.5;

    private const string Cardinals = "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|"
        + "thirteen|fourteen|fifteen|sixteen|seventeen|eighteen|nineteen|twenty";

    private const string Ordinals = "first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth";
    private const string Page = "page|slide|seite|folie|página|pagina|diapositiva|diapositive";
    private const string Number = $@"(?:[0-9]{{1,4}}|{Cardinals})\b";
    private const string And = @"(?:\s*[,&]\s*(?:and\s+)?|\s+(?:and|or)\s+)";

    public static List<NamedPlace> Parse(string query) =>
        [.. NumberedPages(query).Concat(DescribedPages(query)).Concat(Parts(query)).Distinct().Take(MostPlaces)];

    private static IEnumerable<NamedPlace> NumberedPages(string query)
    {
        List<int> numbers = [];
        foreach (var match in PageList().Matches(query).AsEnumerable())
        {
            numbers.AddRange(match.Groups["number"].Captures.Select(number => ValueOf(number.Value, Cardinals)));
            if (match.Groups["last"].Success)
            {
                var further = ValueOf(match.Groups["last"].Value, Cardinals) - numbers[^1];
                numbers.AddRange(Enumerable.Range(numbers[^1] + 1, Math.Clamp(further, 0, MostPlaces)));
            }
        }

        var following = numbers.Where(number => !numbers.Contains(number + 1)).Select(number =>
            new NumberedPage(number + 1, $"on page {number} if the cover is not counted") { Certainty = NextPageCertainty });
        return numbers.Select(number => new NumberedPage(number, $"on page {number}")).Concat(following);
    }

    private static IEnumerable<NamedPlace> DescribedPages(string query)
    {
        foreach (var match in PageInWords().Matches(query).AsEnumerable())
        {
            NamedPlace place = new LastPage();
            if (!match.Groups["last"].Success)
            {
                var number = match.Groups["number"].Success ? ValueOf(match.Groups["number"].Value, Ordinals) : 1;
                place = new NumberedPage(number, $"on page {number}");
            }

            yield return place with { Topic = match.Value };
        }
    }

    private static IEnumerable<NamedPlace> Parts(string query) =>
        from match in PartList().Matches(query)
        from number in match.Groups["number"].Captures
        select new LabelledPart(LabelledPart.KindOf(match.Groups["kind"].Value), number.Value);

    private static int ValueOf(string number, string words) =>
        int.TryParse(number, CultureInfo.InvariantCulture, out var value)
            ? value
            : Array.IndexOf(words.Split('|'), number.ToLowerInvariant()) + 1;

    // "page 14", "p. 14", "slides 3 and 5", "pages 3-7", "from page 3 to page 7".
    [GeneratedRegex(
        $@"\b(?:(?:{Page})[sn]?\b|pp?\.)[\s(#]*(?<number>{Number})(?:{And}(?<number>{Number}))*"
        + $@"(?:\s*(?:[-–]|to|through)\s*(?:(?:{Page})\s*)?(?<last>{Number}))?",
        RegexOptions.IgnoreCase)]
    private static partial Regex PageList();

    [GeneratedRegex(
        $@"\b(?:(?:(?<number>{Ordinals})|(?<number>[0-9]{{1,4}})(?:st|nd|rd|th)|(?<last>last|final|back)|cover|title|front)"
        + @"\s+(?:page|slide)|(?<last>back)\s+cover|front\s+cover|on\s+the\s+cover)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex PageInWords();

    // "Figure 3", "fig. 3b", "Tables 2 and 4", "Appendix C".
    [GeneratedRegex(
        $@"\b(?<kind>{LabelledPart.Kinds})s?(?:\.\s*|\s+|(?=[0-9]))(?<number>{LabelledPart.Numbers})"
        + $@"(?:{And}(?<number>{LabelledPart.Numbers}))*",
        RegexOptions.IgnoreCase)]
    private static partial Regex PartList();
}
