using System.Text;
using FabricRag.Contracts;

namespace FabricRag.Web.Ui.Ask;

/// <summary>An answer with its sources, as plain text for the clipboard.</summary>
internal static class AnswerCopy
{
    public static string Of(Exchange exchange, Uri site)
    {
        var answer = exchange.Answer!;
        var text = new StringBuilder(exchange.Question).Append("\n\n").Append(Body(answer));
        if (answer.Doubtful)
        {
            text.Append("\n\nThis quote may not answer the question.");
        }

        if (answer.Unverified() is { Count: > 0 } unverified)
        {
            text.Append("\n\nThe sources were not found to say:");
            unverified.ForEach(statement => text.Append("\n- ").Append(answer.TextOf(statement)));
        }

        text.Append(answer.Citations.Count > 0 ? "\n\nSources:" : "");
        foreach (var (index, citation) in answer.Citations.Index())
        {
            var place = Place.Describe(citation.Document, citation.PageOrNull(), citation.Location);
            var link = new Uri(site, exchange.Citations[index].Link.Permalink).AbsoluteUri;
            text.Append("\n[").Append(index + 1).Append("] ").Append(place).Append('\n').Append(link);
        }

        return text.ToString();
    }

    // A generated answer has its marks already.
    private static string Body(Answer answer) => answer is { Kind: AnswerKind.Quoted, Answered: true }
        ? string.Join("\n\n", answer.Quotations().Select(Marked))
        : answer.Text;

    private static string Marked(Quotation quotation) =>
        $"“{quotation.Text}” {string.Concat(quotation.Citations.Select(index => $"[{index + 1}]"))}";
}
