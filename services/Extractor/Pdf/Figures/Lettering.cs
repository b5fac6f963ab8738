using FabricRag.Extractor.Layout;
using FabricRag.Extractor.Ocr;
using static FabricRag.Extractor.Pdf.Pdfium;

namespace FabricRag.Extractor.Pdf.Figures;

/// <summary>
/// Reads text that is painted through masks. Microsoft Office writes a font that it may not embed in this way:
/// each run is an image of 2 by 2 pixels in the text's colour, whose mask holds the letters and is one line high.
/// </summary>
internal static class Lettering
{
    private const int MostPixels = 4;
    private const int MostRuns = 2_000;
    private const float PixelsToALine = 48;

    // In points.
    private const float LowestLine = 6;
    private const float HighestLine = 90;

    // Shares of a line's height.
    private const float FontSize = 0.92f;
    private const float Descent = 0.2f;
    private const float Margin = 0.15f;
    private const float BoldStroke = 0.09f;

    /// <summary>All the lettering of a page, if it has any. A plain patch of colour cannot be told from it yet.</summary>
    public static Figure? Find(PageContent page, VisibleText text)
    {
        var runs = page.Objects.Where(item => IsRun(item, page, text)).Take(MostRuns).ToList();
        return runs.Count == 0
            ? null
            : new(Rect.Around(runs.Select(run => run.Shown)), Scale: 1, runs) { IsLettering = true };
    }

    /// <summary>Adds its words to the page's, so that they become headings and paragraphs as typed words do.</summary>
    public static void Read(Figure lettering, PageContent page, VisibleText text, OcrEngine engine)
    {
        var frame = page.Space.Frame(text.Turns);
        foreach (var line in LinesOf(lettering.Parts.Select(run => InFrame(run.Shown, page, text))))
        {
            var area = line.Grow(Margin * line.Height);
            var scale = Math.Min(PixelsToALine / area.Height, ScannedPage.LargestScaleFor(new(area.Width, area.Height)));
            var onPage = area.Turn(-text.Turns & 3, frame.Width, frame.Height);
            using var image = page.DrawWithoutText(onPage, text.Turns, scale);
            var stroke = new Ink(image, skew: 0).StrokeWidth(new(0, 0, image.Width, image.Height)) / scale;
            var emphasis = stroke > BoldStroke * line.Height ? Emphasis.Bold : Emphasis.None;
            foreach (var read in engine.ReadLine(image))
            {
                if (read.IsLegible)
                {
                    var left = Math.Max(line.Left, area.Left + (read.Region.Start.X / scale));
                    var right = Math.Min(line.Right, area.Left + (read.Region.End.X / scale));
                    text.Words.AddRange(WordsOf(read.Text, new(left, line.Top, right, line.Bottom), emphasis));
                }
                else if (read.Text.Length > 1 && !text.Notes.Contains(FigureReader.NotFullyRead))
                {
                    text.Notes.Add(FigureReader.NotFullyRead);
                }
            }
        }
    }

    private static Rect InFrame(Rect area, PageContent page, VisibleText text) =>
        area.Turn(text.Turns, page.Space.Width, page.Space.Height);

    private static bool IsRun(PageObject item, PageContent page, VisibleText text)
    {
        if (item.Type != ImageObject || item.Shown.Area <= 0)
        {
            return false;
        }

        var area = InFrame(item.Shown, page, text);
        return area.Height is >= LowestLine and <= HighestLine
            && FPDFImageObj_GetImagePixelSize(item.Handle, out var width, out var height) != 0
            && (long)width * height <= MostPixels
            && !text.Words.Exists(word => area.HoldsCenterOf(word.Bounds));
    }

    // Runs are painted in the order of reading.
    private static List<Rect> LinesOf(IEnumerable<Rect> runs)
    {
        List<Rect> lines = [];
        foreach (var run in runs)
        {
            var continues = lines is [.., var line]
                && line.OverlapY(run) > 0.7f * Math.Max(line.Height, run.Height)
                && Math.Abs(run.Left - line.Right) < run.Height;
            if (continues)
            {
                lines[^1] = lines[^1].Union(run);
            }
            else
            {
                lines.Add(run);
            }
        }

        return lines;
    }

    private static List<Word> WordsOf(string text, Rect line, Emphasis emphasis)
    {
        var size = FontSize * line.Height;
        var baseline = line.Bottom - (Descent * line.Height);
        var em = line.Width / OcrWords.Ems(text);
        var left = line.Left;
        List<Word> words = [];
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var right = left + (em * OcrWords.Ems(word));
            words.Add(new(word, Word.BoundsOn(baseline, left, right, size), size, emphasis));
            left = right + (em * OcrWords.Ems(" "));
        }

        return words;
    }
}
