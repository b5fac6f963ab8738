using FabricRag.Text;

namespace FabricRag.Query.Search;

/// <summary>The terms of documents' names, headings and texts, which search after search meets again.</summary>
internal static class DocumentTerms
{
    private const int BytesPerTerm = 64;

    private static readonly RecentValues<(string Text, string Language), (string[] Terms, int Bytes)> Recent =
        new(mostBytes: 16 << 20, value => value.Bytes);

    public static string[] Of(string text, string language) =>
        Recent.GetOrAdd((text, language), () => Analyze(text, language)).Terms;

    private static (string[], int) Analyze(string text, string language)
    {
        string[] terms = [.. Analyzers.Terms(text, language).Select(term => term.Text)];
        return (terms, (sizeof(char) * text.Length) + (BytesPerTerm * (terms.Length + 2)));
    }
}
