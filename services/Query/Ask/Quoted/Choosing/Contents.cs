using System.Text.RegularExpressions;
using FabricRag.Contracts;

namespace FabricRag.Query.Ask.Quoted.Choosing;

/// <summary>Knows the entries of a table of contents, which match a question well and never answer it.</summary>
internal sealed partial class Contents(IReadOnlyList<Hit> hits)
{
    private readonly HashSet<(DocumentId, string)> _headings =
        [.. hits.SelectMany(hit => hit.Chunk.Headings.Select(heading => (DocumentId.Of(hit), Letters(heading))))];

    public static bool IsUnderTitle(Chunk chunk) => chunk.Headings is [.., var heading] && Title().IsMatch(heading);

    public bool Lists(Candidate candidate)
    {
        var hit = candidate.Source.Hit;
        return IsUnderTitle(hit.Chunk)
            || Leader().IsMatch(candidate.Text)
            || (Letters(candidate.Text) is { Length: > 0 } letters && _headings.Contains((DocumentId.Of(hit), letters))
                && candidate.Source.Layout.Under(candidate.Passage.Part).Count == 0);
    }

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetter).Select(char.ToLowerInvariant));

    [GeneratedRegex(@"^\W*(table of contents|índice|tabla de contenidos?|目\s*录|inhaltsverzeichnis|table des matières)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"(\. ?){5}\d{1,3}$")]
    private static partial Regex Leader();
}
