using FabricRag.Contracts;

namespace FabricRag.Shared;

/// <summary>Puts a place in a document into words.</summary>
internal static class Place
{
    /// <summary>Such as "page 3", "slide 2", "sheet Prices, rows 4–9" or "12:05–12:40". Empty where the format has none of these.</summary>
    public static string Describe(int? page, Location? location)
    {
        string?[] parts =
        [
            page is null ? null : $"page {page}",
            location is { HasSlide: true } ? $"slide {location.Slide}" : null,
            location is { Sheet.Length: > 0 } ? $"sheet {location.Sheet}" : null,
            location switch
            {
                { HasFirstRow: true } when location.LastRow > location.FirstRow => $"rows {location.FirstRow}–{location.LastRow}",
                { HasFirstRow: true } => $"row {location.FirstRow}",
                _ => null,
            },
            location is { HasStartSeconds: true } ? $"{Clock(location.StartSeconds)}–{Clock(location.EndSeconds)}" : null,
            location is { DescribedPicture: true } ? "picture described by a model" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>The same after the document's name, such as "guide.pdf, page 3".</summary>
    public static string Describe(string document, int? page, Location? location) => Describe(page, location) is { Length: > 0 } place ? $"{document}, {place}" : document;

    /// <summary>A document's name where a reply draws on several collections, such as "guide.pdf (hr)".</summary>
    public static string Name(string document, string collection, bool spansCollections) =>
        spansCollections ? $"{document} ({collection})" : document;

    public static string Heading(IEnumerable<string> headings) => string.Join(" > ", headings);

    // As a player shows it.
    private static string Clock(double seconds)
    {
        var whole = (long)seconds;
        return whole < 3600 ? $"{whole / 60}:{whole % 60:00}" : $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}";
    }
}
