using System.Text.RegularExpressions;
using FabricRag.Contracts;
using FabricRag.Text;

namespace FabricRag.Query.Ask;

/// <summary>Tells which document the X of "summarize X" is. Where X is a topic, it is none.</summary>
internal static partial class SummarySubject
{
    /// <summary>What is to be summarized, which may be empty. Null when no summary is asked for.</summary>
    public static string? Of(string question) =>
        Summary().Match(question) is { Success: true } summary ? summary.Groups["subject"].Value.Trim() : null;

    /// <summary>Whether it is only "it", "this document" or nothing.</summary>
    public static bool IsUnnamed(string subject) => TermsOf(subject, "").Count == 0;

    /// <summary>The best hit of the document that is meant.</summary>
    public static Hit? Choose(string subject, IReadOnlyList<Hit> hits, bool isFollowUp)
    {
        var documents = hits.DistinctBy(DocumentId.Of).ToList();
        if (IsUnnamed(subject))
        {
            return documents.Count == 1 || isFollowUp ? documents.FirstOrDefault() : null;
        }

        var spelledOut = documents
            .Where(hit => Path.HasExtension(hit.Document) && subject.Contains(hit.Document, StringComparison.OrdinalIgnoreCase))
            .MaxBy(hit => hit.Document.Length);
        return spelledOut ?? hits.GroupBy(DocumentId.Of)
            .Select(document => (Hit: document.First(), Fit: Fit(subject, [.. document])))
            .Where(document => document.Fit > 0)
            .OrderByDescending(document => document.Fit)
            .FirstOrDefault().Hit;
    }

    /// <summary>The share of a document's name or title that the subject has, if it has no other word.</summary>
    private static double Fit(string subject, List<Hit> hits)
    {
        var hit = hits[0];
        var language = Passage.LanguageOf(hit.Chunk);
        var wanted = TermsOf(subject, language);

        // A chunk's context is the document's name and title, then its own headings. One above all the hits is a
        // title too.
        var title = hit.Chunk.Headings.Take(1).Where(
            first => hits.TrueForAll(other => other.Chunk.Headings.Contains(first)));
        var naming = hit.Chunk.Context.Split(" > ").Except(hit.Chunk.Headings).Concat(title).Append(hit.Document);
        var named = TermsOf(string.Join('\n', naming), language);
        return wanted.Count > 0 && wanted.IsSubsetOf(named) ? (double)wanted.Count / named.Count : 0;
    }

    private static HashSet<string> TermsOf(string text, string language) =>
        [.. Analyzers.Terms(Filler().Replace(text.Replace('_', ' '), " "), language).Select(term => term.Text)];

    [GeneratedRegex(
        @"\bin (\w+ ){0,3}(words|sentences?|paragraphs?|bullets?|points)\b|\b(documents?|docs?|docx|documento|dokument|files?|pdf|md|txt|whole|entire|please|briefly|zusammen)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Filler();

    [GeneratedRegex(
        """
        \A \W* ( ( please | briefly | (can|could|would)\ you | (give|write)(\ me)?(\ an?)? | short | brief | quick ) [\s,]+ )*
        ( ( summari[sz]e | sum\ up | summary | tl;?dr | overview | resum(e|ir|en|a|o) | résum(e[rz]?|é) | riassumi | fasse | zusammenfassung ) \b
          | 总结 | 概括 )
        [\s:：]* ( (of|for|de|von) \s )? (?<subject> .* )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.Singleline)]
    private static partial Regex Summary();
}
