using System.Globalization;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline;

/// <summary>Checks and tidies what users type, before the catalog gets it.</summary>
internal static class Inputs
{
    /// <summary>A new id, which tells nothing of the ids before it.</summary>
    public static string NewId() => Guid.NewGuid().ToString("N");

    public static bool IsId(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    /// <summary>PostgreSQL stores no U+0000 in text.</summary>
    public static string Storable(string text) => text.Replace('\0', ' ');

    /// <summary>The text on one line, with single spaces.</summary>
    public static string OneLine(string text)
    {
        var spaced = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return string.Join(' ', spaced.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>A text of at most this length, which ends in "…" if it was cut. No letter is split.</summary>
    public static string Shorten(string text, int longest)
    {
        if (text.Length <= longest)
        {
            return text;
        }

        var end = 0;
        while (StringInfo.GetNextTextElementLength(text, end) is var next && end + next < longest)
        {
            end += next;
        }

        return $"{text[..end].TrimEnd()}…";
    }

    /// <summary>Null for a timestamp that is out of range.</summary>
    public static DateTime? ToDateTimeOrNull(this Timestamp time)
    {
        try
        {
            return time.ToDateTime();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }
}
