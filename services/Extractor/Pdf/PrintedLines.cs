using FabricRag.Contracts;
using FabricRag.Extractor.Layout;

namespace FabricRag.Extractor.Pdf;

/// <summary>The words of a page with their places, for laying selectable text over a picture of it.</summary>
internal static class PrintedLines
{
    /// <summary>Empty for a page whose text has to be read by OCR.</summary>
    public static List<PrintedLine> Of(PageContent page)
    {
        var text = new VisibleText(page);
        if (PdfPage.LayOut(page.Space, text).NeedsOcr)
        {
            return [];
        }

        List<PrintedLine> lines = [];
        foreach (var turns in Enumerable.Range(text.Turns, 4).Select(turns => turns & 3))
        {
            var frame = page.Space.Frame(turns);
            var words = turns == text.Turns ? text.Words : text.Layer.Words[turns];
            lines.AddRange(InReadingOrder(words).Select(line => Place(line, frame)));
        }

        return lines;
    }

    private static IEnumerable<TextLine> InReadingOrder(List<Word> words) =>
        ReadingOrder.Columns([.. Lines.Phrases(words, Drawing.None)])
            .SelectMany(column => Lines.Rows(column.OfType<TextLine>()))
            .Select(Lines.Join);

    private static PrintedLine Place(TextLine line, PageFrame frame)
    {
        var words = line.InReadingOrder(line.IsRightToLeft)
            .Select(word => new PrintedWord { Text = word.Text, Box = frame.BoxOf(word.Bounds) });
        return new() { Words = { words }, Degrees = 90 * frame.TurnsToDisplay };
    }
}
