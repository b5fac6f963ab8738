using System.Text.RegularExpressions;
using FabricRag.Extractor.Formats.Html;
using Markdig.Extensions.Footnotes;
using Markdig.Extensions.TaskLists;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace FabricRag.Extractor.Formats.Markdown;

/// <summary>Gives the text of a Markdown block without its markup, and keeps the pictures in it for afterwards.</summary>
internal sealed partial class MarkdownText(BlockWriter output, HtmlResources? resources)
{
    private readonly InlineText _text = new(output);
    private readonly List<byte[]> _pictures = [];

    // The HTML tags that are open, each with the look of the text inside it.
    private readonly List<(string Name, Look Look, string? Font)> _open = [];

    public string Of(Block block)
    {
        foreach (var leaf in block is LeafBlock self ? [self] : block.Descendants<LeafBlock>())
        {
            Append(leaf.Inline, Look.Plain, depth: 0);
            _text.Append(leaf is CodeBlock ? $"{leaf.Lines}\n" : "\n");
            _open.Clear();
        }

        return _text.Take();
    }

    public void WritePictures()
    {
        _pictures.ForEach(bytes => output.Picture(new(bytes, "a picture")));
        _pictures.Clear();
    }

    private static string? OwnText(Inline? inline) => inline switch
    {
        LiteralInline literal => literal.Content.ToString(),
        CodeInline code => code.Content,
        HtmlEntityInline entity => entity.Transcoded.ToString(),
        AutolinkInline link => link.Url,
        LineBreakInline lineBreak => lineBreak.IsHard ? "\n" : " ",

        // What only looks like a tag, such as List<Order> or <your name>, is the author's text.
        HtmlInline html => BreakingTag().IsMatch(html.Tag) ? "\n" : html.Tag,
        TaskList task => task.Checked ? "[x]" : "[ ]",
        FootnoteLink { IsBackLink: false } link => $"[{link.Footnote.Order}]",
        DelimiterInline delimiter => delimiter.ToLiteral(),
        _ => null,
    };

    private void Append(Inline? inline, Look look, int depth)
    {
        output.CheckDepth(depth);
        if (inline is HtmlInline element && FormattingTag().Match(element.Tag) is { Success: true } tag)
        {
            ApplyTag(element, tag.Groups["name"].Value.ToLowerInvariant(), closes: tag.Groups["closing"].Success);
            return;
        }

        var (_, inTags, font) = _open.LastOrDefault();
        _text.Append(OwnText(inline), look | inTags, font);
        NotePicture((inline as LinkInline) is { IsImage: true } image ? image.Url : null);
        var inner = inline is EmphasisInline { DelimiterChar: '~' } ? look | Look.Struck : look;
        foreach (var child in inline as ContainerInline ?? Enumerable.Empty<Inline>())
        {
            Append(child, inner, depth + 1);
        }
    }

    private void ApplyTag(HtmlInline tag, string name, bool closes)
    {
        if (closes)
        {
            var index = _open.FindLastIndex(open => open.Name == name);
            _open.RemoveRange(Math.Max(0, index), index < 0 ? 0 : _open.Count - index);
        }
        else if (name == "img")
        {
            NotePicture(Source().Match(tag.Tag).Groups["link"].Value);
        }
        else if (IsClosedLater(tag, name))
        {
            var (look, font) = Styling().IsMatch(tag.Tag) ? HtmlReader.StyleOf(tag.Tag, output) : (HtmlLooks.LookOf(name), null);
            var outer = _open.LastOrDefault();
            _open.Add((name, outer.Look | look, font ?? outer.Font));
        }
    }

    // Notes on language models mention a lone <s>, which must not strike all that follows it.
    private static bool IsClosedLater(Inline tag, string name)
    {
        const int Reach = 500;
        var next = tag.NextSibling;
        for (var count = 0; next is not null && count < Reach; (next, count) = (next.NextSibling, count + 1))
        {
            if (next is HtmlInline html && html.Tag.Equals($"</{name}>", StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private void NotePicture(string? link)
    {
        if (output.Pictures is not null && HtmlSource.Open(link, resources) is { } bytes)
        {
            _pictures.Add(bytes);
        }
        else if (HtmlSource.IsAddress(link))
        {
            output.LinkedPicture();
        }
    }

    [GeneratedRegex(@"\A</?(br|p|div|li|ul|ol|table|tr|td|th|details|summary)[\s/>]", RegexOptions.IgnoreCase)]
    private static partial Regex BreakingTag();

    [GeneratedRegex(
        @"\A<(!--|(?<closing>/)?(?<name>a|abbr|b|big|center|cite|code|del|em|font|i|img|ins|kbd|mark|picture|q|s|samp|small|source|span"
        + @"|strike|strong|sub|sup|tt|u|var|wbr)[\s/>])",
        RegexOptions.IgnoreCase)]
    private static partial Regex FormattingTag();

    [GeneratedRegex(@"\s(style|hidden|color|face)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Styling();

    [GeneratedRegex("""\ssrc\s*=\s*["'](?<link>[^"']*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Source();
}
