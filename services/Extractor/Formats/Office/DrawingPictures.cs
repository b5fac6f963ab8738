using System.Globalization;
using System.Xml.Linq;
using FabricRag.Extractor.Pictures;
using FabricRag.Files.Containers;

namespace FabricRag.Extractor.Formats.Office;

/// <summary>Hands over the pictures of a DOCX, PPTX or XLSX file, with the size and the crop at which they show.</summary>
internal static class DrawingPictures
{
    private const float UnitsPerPoint = 12_700;

    /// <param name="reference">A "blip" of DrawingML, or an "imagedata" of the older VML.</param>
    /// <param name="part">The part that holds it.</param>
    /// <param name="output">Takes what it says.</param>
    public static void Write(XElement reference, PackagePart part, BlockWriter output)
    {
        if (output.Pictures is null)
        {
            return;
        }

        if (part.Linked(reference.Text("r.embed") ?? reference.Text("r.id")) is not { } image)
        {
            if (reference.Text("r.link") is not null || reference.Text("r.id") is not null)
            {
                output.LinkedPicture();
            }

            return;
        }

        output.WarnIfDamaged($"The picture '{image.FileName}'", () =>
        {
            var size = SizeOf(reference);
            output.Picture(new(image.ReadBytes(), image.FileName)
            {
                Width = size.Number("cx") is > 0 and var width ? width / UnitsPerPoint : null,
                Height = size.Number("cy") is > 0 and var height ? height / UnitsPerPoint : null,
                Crop = CropOf(reference),
            });
        });
    }

    // In a group, sizes are in the group's own units.
    private static XElement? SizeOf(XElement reference) => reference.Ancestors().Any(parent => parent.Name.LocalName is "grpSp" or "wgp")
        ? null
        : reference.Parent?.Parent?.Element("spPr")?.Element("xfrm")?.Element("ext");

    private static PictureCrop CropOf(XElement reference)
    {
        if (reference.Parent?.Element("srcRect") is { } edges)
        {
            return new(Share(edges.Text("l")), Share(edges.Text("t")), Share(edges.Text("r")), Share(edges.Text("b")));
        }

        float Edge(string name) => Share(reference.Text(name), whole: 1);
        return new(Edge("cropleft"), Edge("croptop"), Edge("cropright"), Edge("cropbottom"));
    }

    private static float Share(string? text, float whole = 100_000)
    {
        var unit = text switch { [.., '%'] => 100, [.., 'f'] => 65_536, _ => whole };
        var isNumber = float.TryParse(text?.TrimEnd('%', 'f'), CultureInfo.InvariantCulture, out var value) && float.IsFinite(value);
        return isNumber ? Math.Clamp(value / unit, 0, 1) : 0;
    }
}
