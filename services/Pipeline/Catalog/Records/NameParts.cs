using System.Globalization;
using System.Text;

namespace FabricRag.Pipeline.Catalog;

/// <summary>What listings make of a name.</summary>
internal static class NameParts
{
    private const int LongestExtension = 10;

    // Normalizing a text that holds it throws.
    private const char SwappedByteOrderMark = '\uFFFE';

    /// <summary>The text in lowercase and without accents.</summary>
    public static string Fold(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text.ToLowerInvariant();
        }

        var decomposed = text.Replace(SwappedByteOrderMark, ' ').Normalize(NormalizationForm.FormKD);
        var letters = decomposed.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark);
        return string.Concat(letters).ToLowerInvariant();
    }

    /// <summary>The path before the file's own name, with its closing "/".</summary>
    public static string FolderOf(string name) => name[..(name.LastIndexOf('/') + 1)];

    public static string KindOf(string name)
    {
        var dot = name.LastIndexOf('.');
        var extension = dot < 0 ? "" : name[(dot + 1)..];
        var isExtension = extension.Length <= LongestExtension
            && extension.All(char.IsAsciiLetterOrDigit)
            && extension.Any(char.IsAsciiLetter);
        return isExtension ? extension.ToLowerInvariant() : "";
    }
}
