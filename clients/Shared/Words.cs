using System.Globalization;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Shared;

/// <summary>How values are put into words, whatever the machine's culture.</summary>
internal static class Words
{
    public static string Number(double value, string format = "N0") => value.ToString(format, CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The word for an enum's value, in text and in JSON alike: <c>CutOff</c> is "cut_off". Null for "unspecified".</summary>
    public static string? Of<T>(T value)
        where T : struct, System.Enum =>
        value.ToString() is var name and not "Unspecified" ? JsonNamingPolicy.SnakeCaseLower.ConvertName(name) : null;

    public static string Size(long bytes) => bytes switch
    {
        < 1000 => Count(bytes, "byte"),
        < 999_500 => $"{Number(bytes / 1e3)} kB",
        < 999_950_000 => $"{Number(bytes / 1e6, "N1")} MB",
        _ => $"{Number(bytes / 1e9, "N1")} GB",
    };

    /// <summary>Such as "2 pages, 7 chunks".</summary>
    public static string Extent(int? pages, int chunks) => pages is { } count ? $"{Count(count, "page")}, {Count(chunks, "chunk")}" : Count(chunks, "chunk");

    public static string LocalTime(Timestamp? time) => time?.ToDateTimeOffset().ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? "";
}
