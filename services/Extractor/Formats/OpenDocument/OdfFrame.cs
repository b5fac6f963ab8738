using System.Xml.Linq;
using FabricRag.Extractor.Formats.Html;
using FabricRag.Extractor.Formats.Office;
using FabricRag.Extractor.Formats.Office97;
using FabricRag.Files.Containers;

namespace FabricRag.Extractor.Formats.OpenDocument;

/// <summary>Writes what a frame holds. It may have several forms of the same thing, the best one first.</summary>
internal sealed class OdfFrame(OdfDocument document, OdfStyles styles, BlockWriter output)
{
    public void Write(XElement frame, Action<IEnumerable<XElement>> writeBlocks)
    {
        DrawingReader.WriteDescription((frame.Element("desc") ?? frame.Element("title"))?.Value, output);
        if ((frame.Element("text-box")?.Elements() ?? frame.Elements("table")).ToList() is { Count: > 0 } blocks)
        {
            writeBlocks(blocks);
        }
        else if (frame.Element("object") is { } own && document.ObjectOf(own) is { } inner)
        {
            WriteObject(inner, frame.Text("name") ?? "object");
        }
        else if (!EmbedForeign(frame))
        {
            WritePicture(frame);
        }
    }

    private bool EmbedForeign(XElement frame) =>
        frame.Element("object-ole") is { } foreign && document.BytesOf(foreign) is { } bytes && OleObjects.Embed(frame.Text("name") ?? "object", bytes, output);

    private void WriteObject(OdfDocument inner, string name)
    {
        if (inner.Content.Name.LocalName == "math")
        {
            HtmlReader.Read(HtmlSource.MarkupOf(inner.Content), output);
        }
        else if (inner.Content.Element("body")?.Element("chart")?.Element("chart") is { } chart)
        {
            OdfTable.WriteChart(chart, output);
        }
        else
        {
            output.Attachments.Embed(name, () => OdfReader.Read(inner, output));
        }
    }

    private void WritePicture(XElement frame)
    {
        // A drawing comes with a bitmap of itself, after it.
        if (output.Pictures is null || frame.Elements("image").LastOrDefault() is not { } image)
        {
            return;
        }

        if (document.BytesOf(image) is not { } bytes)
        {
            output.LinkedPicture();
            return;
        }

        var link = image.Text("href");
        var (width, height) = (CssValues.Points(frame.Text("width")), CssValues.Points(frame.Text("height")));
        var cut = styles.Setting(frame, "graphic.clip")?.Split(['(', ')', ',', ' '], StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(edge => Math.Max(0, CssValues.Points(edge) ?? 0)).ToList();
        output.Picture(new(bytes, frame.Text("name") ?? link?[(link.LastIndexOf('/') + 1)..] ?? "a picture")
        {
            Width = width,
            Height = height,

            // The edges are lengths at the picture's own size. The size at which it shows stands in for that.
            Crop = cut is [var top, var right, var bottom, var left] && width > 0 && height > 0
                ? new(Share(left, right, width.Value), Share(top, bottom, height.Value), Share(right, left, width.Value), Share(bottom, top, height.Value))
                : default,
        });

        static float Share(float edge, float opposite, float shown) => edge / (edge + opposite + shown);
    }
}
