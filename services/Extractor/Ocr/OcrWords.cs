using System.Numerics;
using FabricRag.Extractor.Layout;

namespace FabricRag.Extractor.Ocr;

/// <summary>Gives the words of OCR's lines the places, sizes and weights that layout works with.</summary>
internal static class OcrWords
{
    // The margin that the detector leaves at each end of a line, as a share of the line's height.
    private const float Margin = 0.15f;

    /// <summary>The value that half of the text lies under.</summary>
    public static float Median(List<OcrLine> lines, Func<OcrLine, float> value)
    {
        var half = lines.Sum(line => line.Text.Length) / 2;
        return lines.Select(line => (Value: value(line), line.Text.Length)).OrderBy(line => line.Value).First(line => (half -= line.Length) < 0).Value;
    }

    /// <summary>A line's font size in pixels. Its length tells more than its height, which depends on the letters in it.</summary>
    public static float SizeOf(OcrLine line) =>
        Math.Max(
            1, Math.Clamp(InkLength(line) / Ems(line.Text), 0.45f * line.Region.Height, 1.1f * line.Region.Height));

    /// <param name="lines">Level lines.</param>
    /// <param name="ink">The page.</param>
    /// <param name="body">The usual font size in pixels.</param>
    /// <param name="points">Points to a pixel.</param>
    public static List<Word> Of(List<OcrLine> lines, Ink ink, float body, float points)
    {
        var height = Median(lines, line => line.Region.Height);
        var stroke = Median(lines, line => ink.StrokeWidth(Bounds(line)));
        List<Word> words = [];
        foreach (var line in lines)
        {
            // Both measures are rough, so a line has a size of its own only where they agree.
            var (bounds, byLength, byHeight) = (Bounds(line), SizeOf(line) / body, line.Region.Height / height);
            var differs = (byLength > 1.2f && byHeight > 1.08f) || (byLength < 0.85f && byHeight < 0.92f);
            var scale = line.Text.Length >= 4 && differs ? MathF.Round(byLength * 5) / 5 : 1;
            var emphasis = line.Text.Length >= 4 && ink.StrokeWidth(bounds) > 1.25f * stroke ? Emphasis.Bold : Emphasis.None;
            var (size, em, left) = (Math.Max(0.4f, scale) * body * points, bounds.Width / Ems(line.Text) * points, bounds.Left * points);
            foreach (var text in line.Text.Split(' '))
            {
                if (text.Length > 0)
                {
                    words.Add(new(text, Word.BoundsOn((bounds.CenterY * points) + (0.3f * size), left, left + (em * Ems(text)), size), size, emphasis));
                }

                left += em * (Ems(text) + Ems(" "));
            }
        }

        return words;
    }

    private static float InkLength(OcrLine line) =>
        Math.Max(line.Region.Length / 2, line.Region.Length - (2 * Margin * line.Region.Height));

    private static Rect Bounds(OcrLine line)
    {
        var half = new Vector2(InkLength(line), line.Region.Height) / 2;
        return Rect.Between(line.Region.Center - half, line.Region.Center + half);
    }

    /// <summary>The rough width of a text in a proportional font.</summary>
    public static float Ems(string text) => text.Sum(letter => letter switch
    {
        ' ' or 'i' or 'l' or 'j' or 'I' or '.' or ',' or ':' or ';' or '\'' or '’' or '!' => 0.28f,
        'f' or 't' or 'r' or '-' or '(' or ')' => 0.35f,
        'm' or 'w' or 'M' or 'W' or '%' => 0.8f,
        _ => char.IsUpper(letter) ? 0.68f : 0.51f,
    });
}
