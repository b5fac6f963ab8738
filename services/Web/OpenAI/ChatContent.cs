using System.Globalization;
using System.Text;
using FabricRag.Contracts;

namespace FabricRag.Web.OpenAI;

/// <summary>Turns an answer, piece by piece, into the one string that a chat front end shows: its text, then its sources.</summary>
internal sealed class ChatContent(bool spansCollections = false)
{
    private const string SourcesHeading = "\n\nSources:\n";

    private readonly StringBuilder _streamed = new();
    private char _last;

    /// <summary>An earlier reply as it was before its sources were added.</summary>
    public static string WithoutSources(string content) => content.LastIndexOf(SourcesHeading, StringComparison.Ordinal) is >= 0 and var end ? content[..end] : content;

    public string Add(string piece)
    {
        _streamed.Append(piece);
        return Escape(piece);
    }

    /// <summary>What is left to send. A stream cannot take words back, so a refusal after some text follows that text.</summary>
    public string Finish(Answer answer)
    {
        var streamed = _streamed.ToString();
        var text = Marked(answer);
        var rest = new StringBuilder(
            text.StartsWith(streamed, StringComparison.Ordinal) ? text[streamed.Length..] : $"\n\n{text}");
        if (answer.Citations.Count > 0)
        {
            rest.Append(SourcesHeading);
        }

        foreach (var (index, citation) in answer.Citations.Index())
        {
            var name = Place.Name(citation.Document, citation.Collection, spansCollections);
            var place = Place.Describe(name, citation.PageOrNull(), citation.Location);
            rest.Append(CultureInfo.InvariantCulture, $"\n- [{index + 1}] {place}");
            if (SourceLink.AtPage(citation.SourceUrl, citation.PageOrNull()) is { } link)
            {
                rest.Append(CultureInfo.InvariantCulture, $" <{link}>");
            }
        }

        foreach (var caveat in Caveats(answer))
        {
            rest.Append("\n\n").Append(caveat);
        }

        return Escape(rest.ToString());
    }

    /// <summary>Where an answer has several quotes, each is followed by the marks of its own sources.</summary>
    private static string Marked(Answer answer)
    {
        if (answer.Kind != AnswerKind.Quoted || answer.Quotations() is not { Count: > 1 } quotations)
        {
            return answer.Text;
        }

        static string Marks(Quotation quotation) => string.Concat(quotation.Citations.Select(index => $"[{index + 1}]"));
        return string.Join("\n\n", quotations.Select(quotation => $"{quotation.Text} {Marks(quotation)}"));
    }

    private static IEnumerable<string> Caveats(Answer answer)
    {
        if (answer.Doubtful)
        {
            yield return "This quote may not answer the question.";
        }

        if (answer.Unverified() is [_, ..] unverified)
        {
            var items = unverified.Select(statement => $"\n- {answer.TextOf(statement).ReplaceLineEndings(" ")}");
            yield return $"Unverified, as the sources were not found to say so:\n{string.Concat(items)}";
        }

        foreach (var warning in answer.Warnings)
        {
            yield return warning;
        }
    }

    // Front ends render Markdown, and would fetch an image that a document or a model names.
    private string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (var next in text)
        {
            escaped.Append(next == '[' && _last == '!' ? "\\" : "").Append(next);
            _last = next;
        }

        return escaped.ToString();
    }
}
