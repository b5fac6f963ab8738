using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using FabricRag.Extractor.Pictures;
using FabricRag.Files.Decoding;

namespace FabricRag.Extractor.Formats.Html;

/// <summary>Reads what a browser would show of a page, or bring up at a click, less its navigation.</summary>
internal sealed class HtmlReader
{
    private readonly BlockWriter _output;
    private readonly HtmlLooks _looks;
    private readonly HtmlResources? _resources;
    private readonly InlineText _text;

    // The pictures in the paragraph whose text is being gathered.
    private readonly List<EmbeddedPicture> _pictures = [];

    // The list item whose first text has yet to come.
    private string? _marker;
    private int _listDepth;

    private HtmlReader(BlockWriter output, HtmlLooks looks, HtmlResources? resources) =>
        (_output, _looks, _resources, _text) = (output, looks, resources, new(output));

    public static void Read(string html, BlockWriter output, HtmlResources? resources = null)
    {
        using var page = HtmlSource.Parse(html, output);
        output.Title = page.Head?.QuerySelector("title")?.TextContent;
        if (page.Body is not { } body)
        {
            return;
        }

        var before = output.Count;
        var reader = new HtmlReader(output, new(page, resources, output), resources);
        reader.WriteBlock(body, depth: 0);

        // A page that its scripts draw may hold its content for readers without them.
        foreach (var fallback in output.Count == before ? page.QuerySelectorAll("noscript") : Enumerable.Empty<IElement>())
        {
            if (!fallback.TextContent.Contains("JavaScript", StringComparison.OrdinalIgnoreCase) || fallback.TextContent.Length > 300)
            {
                reader.WriteBlock(fallback, depth: 0);
            }
        }
    }

    /// <summary>Reads a page that is a part of another file, in the encoding that it names.</summary>
    public static void Read(byte[] html, BlockWriter output, HtmlResources? resources)
    {
        using var bytes = new MemoryStream(html);
        var encoding = TextEncoding.Detect(bytes, HtmlSource.DeclaredEncoding(bytes));
        output.Warn(encoding.Warning);
        using var text = encoding.Open(bytes);
        Read(text.ReadToEnd(), output, resources);
    }

    /// <summary>How the text after an opening tag shows, for tags in Markdown.</summary>
    public static (Look Look, string? Font) StyleOf(string openingTag, BlockWriter output)
    {
        using var page = HtmlSource.Parse($"<body>{openingTag}", output);
        var looks = new HtmlLooks(page, null, output);
        var element = page.Body?.FirstElementChild;
        var style = looks.TextOf(element);
        return (element is null || looks.IsShown(element) ? style.Look : Look.Unseen, style.Font);
    }

    private static bool IsBlock(string tag) =>
        tag is "p" or "div" or "section" or "article" or "main" or "header" or "footer" or "aside" or "blockquote" or "address" or "center"
            or "figure" or "figcaption" or "dl" or "dt" or "dd" or "details" or "summary" or "dialog" or "form" or "fieldset" or "legend"
            or "hr" or "table" or "caption" or "tr" or "td" or "th" or "svg"
            or "ac:rich-text-body" or "ac:layout-cell" or "ac:task";

    private void Write(INode node, int depth)
    {
        if (node is IText text)
        {
            var style = _looks.TextOf(text.ParentElement);
            _text.Append(text.Data.ReplaceLineEndings(" "), style.Look, style.Font);
        }
        else if (node is IElement element && _looks.IsShown(element))
        {
            Write(element, depth + 1);
        }
    }

    private void Write(IElement element, int depth)
    {
        _output.CheckDepth(depth);
        if (element.LocalName is "img" or "image")
        {
            NotePicture(element);
        }

        switch (element.LocalName)
        {
            case ['h', >= '1' and <= '6' and var level]:
                Flush();
                _output.Heading(TextOf(element, depth), level - '0');
                break;
            case "pre" or "ac:plain-text-body":
                Flush();
                AppendPreformatted(element, depth);
                _output.Code(_text.Take());
                break;
            case "ul" or "ol" or "menu":
                WriteList(element, depth);
                break;
            case "li":
                WriteItem(element, "", depth);
                break;
            case "table" when new HtmlTable(element, _looks) is { HoldsData: true } table:
                Flush();
                table.Write(cell => TextOf(cell, depth + 2), _output);
                break;
            case "br":
                _text.Append("\n");
                break;
            case "iframe" or "frame":
                WriteFrame(element);
                break;
            case "template" when element is IHtmlTemplateElement template:
                template.Content.ChildNodes.ToList().ForEach(child => Write(child, depth));
                break;
            case "button" or "label" or "textarea" or "text" or "ac:parameter":
                WriteChildren(element, depth, around: " ");
                break;
            case var _ when HtmlValues.Of(element) is { } value:
                _text.Append($" {value} ", _looks.TextOf(element).Marks);
                break;
            case var name when IsBlock(name):
                WriteBlock(element, depth);
                break;
            default:
                WriteChildren(element, depth);
                break;
        }
    }

    private void WriteBlock(IElement element, int depth)
    {
        Flush();
        WriteChildren(element, depth);
        Flush();
    }

    private void WriteChildren(IElement element, int depth, string around = "")
    {
        _text.Append(around);
        foreach (var child in element.ChildNodes)
        {
            Write(child, depth);
        }

        _text.Append(around);
    }

    private void WriteList(IElement list, int depth)
    {
        Flush();
        _listDepth++;
        var step = list.HasAttribute("reversed") ? -1 : 1;
        var number = int.TryParse(list.GetAttribute("start"), out var start) ? start : step < 0 ? list.ChildElementCount : 1;
        foreach (var child in list.ChildNodes)
        {
            if (child is IElement { LocalName: "li" } item && _looks.IsShown(item))
            {
                number = int.TryParse(item.GetAttribute("value"), out var value) ? value : number;
                WriteItem(item, list.LocalName == "ol" ? ListNumbers.Format(number, list.GetAttribute("type")?.FirstOrDefault() ?? '1') + "." : "", depth + 1);
                number += step;
            }
            else
            {
                Write(child, depth);
            }
        }

        Flush();
        _listDepth--;
    }

    private void WriteItem(IElement item, string marker, int depth)
    {
        Flush();
        _marker = marker;
        WriteBlock(item, depth);
        _marker = null;
    }

    private void WriteFrame(IElement frame)
    {
        Flush();
        if (frame.GetAttribute("srcdoc") is { } html)
        {
            _output.Attachments.WriteInPlace("A frame", () => Read(html, _output, _resources));
        }
        else if (HtmlSource.Open(frame.GetAttribute("src"), _resources) is { } bytes)
        {
            _output.Attachments.WriteInPlace("A frame", () => _output.Attachments.WriteFile("frame.html", bytes));
        }
        else if (frame.GetAttribute("src") is { Length: > 0 } and not "about:blank")
        {
            _output.Warn("A frame shows another page, which was not read.");
        }
    }

    private void NotePicture(IElement image)
    {
        var link = image.GetAttribute("src") ?? image.Attributes.FirstOrDefault(attribute => attribute.LocalName == "href")?.Value;
        if (HtmlSource.Open(link, _resources) is { } bytes)
        {
            var name = link!.Length < 200 && !link.StartsWith("data:", StringComparison.Ordinal) ? link[(link.LastIndexOf('/') + 1)..] : "a picture";
            _pictures.Add(new(bytes, name)
            {
                Width = CssValues.Points(image.GetAttribute("width")),
                Height = CssValues.Points(image.GetAttribute("height")),
            });
        }
        else if (HtmlSource.IsAddress(link) && !IsOrnament(image))
        {
            _output.LinkedPicture();
        }
    }

    // An empty alt text is how a page says that a picture means nothing.
    private static bool IsOrnament(IElement image)
    {
        const float LargestIcon = 48;
        float?[] sides = [CssValues.Points(image.GetAttribute("width")), CssValues.Points(image.GetAttribute("height"))];
        return image.GetAttribute("alt") is "" || sides.Max() <= LargestIcon;
    }

    private string TextOf(IElement element, int depth) =>
        _output.Capture(() => new HtmlReader(_output, _looks, _resources).WriteBlock(element, depth));

    private void AppendPreformatted(INode node, int depth)
    {
        _output.CheckDepth(depth);
        switch (node)
        {
            case IText text:
                // Highlighted code has colours of every kind, on backgrounds that are seldom stated with them.
                _text.Append(text.Data, _looks.TextOf(text.ParentElement).Marks);
                break;
            case IElement { LocalName: "br" }:
                _text.Append("\n");
                break;
            case IElement element when _looks.IsShown(element):
                foreach (var child in element.ChildNodes)
                {
                    AppendPreformatted(child, depth + 1);
                }

                break;
        }
    }

    private void Flush()
    {
        var text = _text.Take();
        if (_marker is not null && !string.IsNullOrWhiteSpace(text))
        {
            _output.ListItem(text, _listDepth, _marker);
            _marker = null;
        }
        else
        {
            _output.Paragraph(text);
        }

        _pictures.ForEach(_output.Picture);
        _pictures.Clear();
    }
}
