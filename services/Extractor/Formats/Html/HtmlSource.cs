using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;

namespace FabricRag.Extractor.Formats.Html;

/// <summary>Gives what a page links to, if the same file holds it: a part of a message or of a book. Nothing is ever fetched.</summary>
internal delegate byte[]? HtmlResources(string link);

/// <summary>Parses a page within the limits. The parser has no loader, so nothing is fetched or run.</summary>
internal static partial class HtmlSource
{
    private const int ElementBytes = 200;
    private const int MaxFlattened = 5000;

    public static IHtmlDocument Parse(string html, BlockWriter output)
    {
        // Tags that are never closed make old pages very deep. As in a browser, what lies below the limit is laid side by side.
        // That takes the parser quadratic time, so a page with very much of it is refused.
        IElement? previous = null;
        var flattened = 0;
        void Count(IElement element)
        {
            output.Spend(ElementBytes);
            flattened += previous?.GetAncestors().Count() >= output.Limits.MaxNesting ? 1 : 0;
            previous = flattened <= MaxFlattened ? element : throw output.Limits.TooDeep();
        }

        var options = new HtmlParserOptions { SkipComments = true, MaximumDepth = output.Limits.MaxNesting, OnCreated = (element, _) => Count(element) };
        return new HtmlParser(options).ParseDocument(IsXml().IsMatch(html) ? FromXml(html) : html);
    }

    /// <summary>The encoding that a page or an XML file names near its start.</summary>
    public static string? DeclaredEncoding(Stream stream)
    {
        var head = new byte[Math.Min(4096, stream.Length)];
        stream.Position = 0;
        stream.ReadExactly(head);
        return Declaration().Match(Encoding.Latin1.GetString(head)) is { Success: true } match ? match.Groups["name"].Value : null;
    }

    /// <summary>Whether a link names a place, and does not hold its content itself.</summary>
    public static bool IsAddress(string? link) =>
        !string.IsNullOrWhiteSpace(link) && !link.TrimStart().StartsWith("data:", StringComparison.OrdinalIgnoreCase);

    /// <summary>The content of a link that holds it in Base64, or that names another part of the same file.</summary>
    public static byte[]? Open(string? link, HtmlResources? resources)
    {
        const string Mark = ";base64,";
        if (link?.TrimStart().StartsWith("data:", StringComparison.OrdinalIgnoreCase) != true)
        {
            return string.IsNullOrWhiteSpace(link) ? null : resources?.Invoke(link.Trim());
        }

        var start = link.IndexOf(Mark, StringComparison.OrdinalIgnoreCase);
        return start < 0 ? null : FromBase64(Uri.UnescapeDataString(link[(start + Mark.Length)..]));
    }

    /// <summary>XHTML or MathML that was read as XML, as HTML. Unlike XML's own writer, this takes any character.</summary>
    public static string MarkupOf(XNode node)
    {
        if (node is not XElement element)
        {
            return WebUtility.HtmlEncode((node as XText)?.Value) ?? "";
        }

        var name = element.Name.LocalName;
        var attributes = string.Concat(element.Attributes().Select(attribute => $" {attribute.Name.LocalName}=\"{WebUtility.HtmlEncode(attribute.Value)}\""));
        return name == "br" ? "<br>" : $"<{name}{attributes}>{string.Concat(element.Nodes().Select(MarkupOf))}</{name}>";
    }

    /// <summary>Null if it is not valid.</summary>
    public static byte[]? FromBase64(string text)
    {
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text, bytes, out var length) ? bytes[..length] : null;
    }

    // XHTML and Confluence's storage format have what HTML lacks: character data, and tags such as <title/> that close themselves.
    private static string FromXml(string xml) => XmlOnly().Replace(xml, match => match switch
    {
        _ when match.Groups["raw"].Success => match.Value,
        _ when match.Value.StartsWith("<!", StringComparison.Ordinal) && !match.Value.EndsWith("]]>", StringComparison.Ordinal) => match.Value,
        _ when match.Groups["data"].Success => WebUtility.HtmlEncode(match.Groups["data"].Value),
        _ when match.Groups["name"].Value == "br" => match.Value,
        _ => $"{match.Value[..^2]}></{match.Groups["name"].Value}>",
    });

    [GeneratedRegex("""<(meta[^>]*charset|\?xml[^>]*encoding)\s*=\s*["']?(?<name>[\w-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\A\s*<\?xml|<ac:|<html[^<>]*/1999/xhtml")]
    private static partial Regex IsXml();

    [GeneratedRegex(@"(?<raw><style[^<>]*(?<!/)>\s*(/\*)?\s*<!\[CDATA\[)|<!\[CDATA\[(?<data>.*?)(\]\]>|\z)|<(?<name>(?>[\w:-]+))[^<>]*/>", RegexOptions.Singleline)]
    private static partial Regex XmlOnly();
}
