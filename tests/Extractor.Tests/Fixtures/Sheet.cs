using System.Text;
using static System.FormattableString;

namespace FabricRag.Extractor.Tests.Fixtures;

/// <summary>A letter-sized page of a test PDF. Places are in points from the top left.</summary>
internal sealed class Sheet
{
    public const float Width = 612;
    public const float Height = 792;

    private readonly StringBuilder _content = new();

    public int Rotate { get; init; }

    /// <summary>The dictionaries of its annotations.</summary>
    public List<string> Annotations { get; } = [];

    /// <summary>A JPEG that covers the page.</summary>
    public byte[]? Scan { get; init; }

    /// <summary>The JPEGs that <see cref="Picture"/> has placed.</summary>
    public List<byte[]> Pictures { get; } = [];

    /// <summary>Those of them that are masks.</summary>
    public HashSet<byte[]> Stencils { get; } = [];

    public string Content => _content.ToString();

    public Sheet Raw(string operators)
    {
        _content.AppendLine(operators);
        return this;
    }

    public Sheet Text(float x, float y, string text, float size = 10, Font font = Font.Regular, float degrees = 0)
    {
        var (sin, cos) = MathF.SinCos(degrees * MathF.PI / 180);
        var codes = Convert.ToHexString(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(text));
        return Raw(Invariant($"BT /{font} {size} Tf {cos:F4} {sin:F4} {-sin:F4} {cos:F4} {x} {Height - y} Tm <{codes}> Tj ET"));
    }

    public Sheet Lines(float x, float y, params string[] lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            Text(x, y + (12 * index), line);
        }

        return this;
    }

    /// <summary>Rows of cells parted by '|', each cell starting at its column's place.</summary>
    public Sheet Rows(float[] columns, float y, float pitch, params string[] rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            foreach (var (x, cell) in columns.Zip(row.Split('|')).Where(cell => cell.Second.Length > 0))
            {
                Text(x, y + (pitch * index), cell);
            }
        }

        return this;
    }

    public Sheet Rule(float x1, float y1, float x2, float y2) => Raw(Invariant($"{x1} {Height - y1} m {x2} {Height - y2} l S"));

    public Sheet Shade(float left, float top, float right, float bottom, float grey = 0.8f) =>
        Raw(Invariant($"q {grey} g {left} {Height - bottom} {right - left} {bottom - top} re f Q"));

    public Sheet Picture(byte[] jpeg, float left, float top, float width, float height)
    {
        Pictures.Add(jpeg);
        return Raw(
            Invariant($"q {width} 0 0 {height} {left} {Height - top - height} cm /Picture{Pictures.Count - 1} Do Q"));
    }

    /// <summary>Paints black through a picture's dark parts, as Office does for a font that it may not embed.</summary>
    public Sheet Stencil(byte[] jpeg, float left, float top, float width, float height)
    {
        Stencils.Add(jpeg);
        return Picture(jpeg, left, top, width, height);
    }

    public Sheet Annotation(float left, float top, float right, float bottom, string entries)
    {
        Annotations.Add(
            Invariant($"<< /Type /Annot /F 4 /Rect [{left} {Height - bottom} {right} {Height - top}] {entries} >>"));
        return this;
    }

    public Sheet Grid(float[] xs, float[] ys)
    {
        Array.ForEach(xs, x => Rule(x, ys[0], x, ys[^1]));
        Array.ForEach(ys, y => Rule(xs[0], y, xs[^1], y));
        return this;
    }

    public Sheet Field(float x, float y, float width, string entries)
    {
        Annotations.Add(Invariant($"<< /Type /Annot /Subtype /Widget /F 4 /T (f{Annotations.Count}) /Rect [{x} {Height - y - 3} {x + width} {Height - y + 9}] {entries} >>"));
        return this;
    }
}

internal enum Font
{
    Regular,
    Bold,
    Italic,
    Mono,

    /// <summary>A font whose codes mean what <see cref="TestPdf.Mapped"/> says.</summary>
    Mapped,

    /// <summary>The Symbol font, with Latin letters for its codes' meanings.</summary>
    Symbol,

    /// <summary>A font that names none of its glyphs. Code 1 is a minus sign, and code 3 a triangle.</summary>
    Unnamed,
}
