using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using FabricRag.Pipeline.Catalog;

namespace FabricRag.Pipeline.Collections;

/// <summary>Display names, and the collection names that are made from them.</summary>
internal static partial class CollectionNaming
{
    private const int LongestDisplayName = 100;
    private const int LongestStem = 54;

    public static string CheckDisplayName(string displayName)
    {
        var line = Inputs.OneLine(displayName);
        return line.Length <= LongestDisplayName
            ? line
            : throw DomainErrors.InvalidArgument(
                "display_name", $"A display name has at most {LongestDisplayName} characters.");
    }

    /// <summary>The name in plain letters. Null where that would lose a letter or digit, as of another script.</summary>
    public static string? PlainNameOf(string displayName)
    {
        var losesLetters = NameParts.Fold(displayName).EnumerateRunes()
            .Any(letter => !letter.IsAscii && Rune.IsLetterOrDigit(letter));
        var stem = StemOf(displayName);
        return losesLetters || stem.Length == 0 ? null : stem;
    }

    /// <summary>A name that no other display name gives.</summary>
    public static string UniqueNameOf(string displayName)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(displayName.ToLowerInvariant()));
        var stem = StemOf(displayName);
        return $"{(stem.Length == 0 ? "c" : stem)}-{Convert.ToHexStringLower(hash, 0, 4)}";
    }

    private static string StemOf(string displayName)
    {
        var stem = Separators().Replace(NameParts.Fold(displayName), "-").TrimStart('-', '_');
        return stem[..Math.Min(stem.Length, LongestStem)].TrimEnd('-');
    }

    [GeneratedRegex("[^a-z0-9_]+")]
    private static partial Regex Separators();
}
