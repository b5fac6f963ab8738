using FabricRag.Contracts;
using FabricRag.Extractor.Layout;
using FabricRag.Extractor.Ocr;
using FabricRag.Extractor.Pictures;

namespace FabricRag.Extractor.Pdf.Figures;

/// <summary>
/// Reads a page's pictures as they are shown, and puts what they say in their places among its blocks.
/// </summary>
internal sealed class FigureReader(PageContent page, VisibleText text, OcrEngine engine, ExtractionLimits limits)
{
    public const string NotFullyRead = $"a picture is not fully read: {ScannedPage.Unclear}";

    private const float ScanShare = 0.7f;

    private readonly PageFrame _frame = page.Space.Frame(text.Turns);

    /// <param name="layout">The page's text layer.</param>
    /// <param name="figures">The pictures to read.</param>
    /// <param name="ocr">False to only have them described.</param>
    public void AddTo(PageLayout layout, List<Figure> figures, bool ocr)
    {
        // Pictures that lie on one another are seen, and so read, as one.
        foreach (var (_, parts) in Areas.Cluster(figures, figure => figure.Area.Grow(-4), gap: 0))
        {
            var whole = new Figure(
                Rect.Around(parts.Select(part => part.Area)),
                parts.Max(part => part.Scale),
                [],
                ocr && parts.Exists(part => part.MayHoldText));
            Read(layout, whole);
        }
    }

    private static IEnumerable<Box> BoxesOf(Block block) =>
        block.Table?.Rows.Select(row => row.Box) ?? block.Boxes.Select(line => line.Box);

    private static Rect SharesOf(Box box) => new(box.Left, box.Top, box.Right, box.Bottom);

    private void Read(PageLayout layout, Figure figure)
    {
        var area = figure.Area.Turn(text.Turns, page.Space.Width, page.Space.Height);
        var scale = PictureText.ScaleFor(figure.Size, figure.Scale);
        var typed = text.Words.ConvertAll(word =>
            new Word(
                word.Text, word.Bounds.Move(-area.Left, -area.Top).Scale(scale), word.Size * scale, word.Emphasis));
        using var image = page.DrawWithoutText(figure.Area, text.Turns, scale);
        var known = typed.ConvertAll(word => word.Bounds);
        var scan = figure.MayHoldText ? PictureText.Read(engine, image, scale, figure.Scale, known) : new();
        if (PictureText.HasUnreadText(scan))
        {
            layout.Notes.Add(NotFullyRead);
        }

        // What is stamped or typed on a scan belongs among its lines.
        if (area.Area > ScanShare * page.Space.Bounds.Area && 2 * scan.Characters > text.Layer.Characters
            && !scan.IsTurned)
        {
            List<PlacedBlock> all =
                [.. MoveTo(area, scan.Blocks(_frame.Number, typed)), .. layout.Blocks.Where(block => block.Aside)];
            layout.Blocks.Clear();
            layout.Blocks.Add(all);
            AddDescription(layout, figure, area, PictureBlocks.NeedsDescription(image, scan, all));
            return;
        }

        var blocks = PictureText.HasText(scan) ? MoveTo(area, scan.Blocks(_frame.Number, [])) : [];
        AddDescription(layout, figure, area, PictureBlocks.NeedsDescription(image, scan, blocks));
        Insert(layout, area, blocks);
    }

    private void AddDescription(PageLayout layout, Figure figure, Rect area, bool needed)
    {
        if (!limits.DescribePictures || !needed || !PictureSizes.IsWorthDescribing(figure.Size, figure.Pixels))
        {
            return;
        }

        var scale = Math.Min(PictureBlocks.ScaleFor(figure.Size), PictureText.ScaleFor(figure.Size, figure.Scale));
        using var image = page.Painter.Draw(figure.Area, text.Turns, scale);
        var labels = string.Join(
            ' ', text.Words.Where(word => area.HoldsCenterOf(word.Bounds)).Select(word => word.Text));
        var block = PictureBlocks.Of(image, Fingerprints.OfArea(page, figure.Area, labels, image.GetPixelSpan()));
        block.Page = _frame.Number;
        block.Boxes.Add(new TextBox { Box = _frame.BoxOf(area) });
        Insert(layout, area, [new() { Block = block, Top = area.Top / _frame.Height, Bottom = area.Bottom / _frame.Height }]);
    }

    // From shares of the picture to shares of the page.
    private List<PlacedBlock> MoveTo(Rect area, List<PlacedBlock> blocks)
    {
        foreach (var placed in blocks)
        {
            foreach (var box in BoxesOf(placed.Block))
            {
                var inPicture = new Rect(
                    box.Left * area.Width, box.Top * area.Height, box.Right * area.Width, box.Bottom * area.Height);
                var onPage = _frame.BoxOf(inPicture.Move(area.Left, area.Top));
                (box.Left, box.Top, box.Right, box.Bottom) = (onPage.Left, onPage.Top, onPage.Right, onPage.Bottom);
            }

            placed.Top = (area.Top + (placed.Top * area.Height)) / _frame.Height;
            placed.Bottom = (area.Top + (placed.Bottom * area.Height)) / _frame.Height;
        }

        return blocks;
    }

    // A picture follows the last block above it in its column.
    private void Insert(PageLayout layout, Rect area, List<PlacedBlock> blocks)
    {
        var shares = new Rect(
            area.Left / _frame.Width, area.Top / _frame.Height, area.Right / _frame.Width, area.Bottom / _frame.Height);
        var flow = layout.Blocks.ToList();
        var above = flow.FindLastIndex(placed => InColumn(placed) && placed.Top < shares.CenterY);
        var below = flow.FindIndex(InColumn);
        var place = above >= 0 ? above + 1 : below;
        if (place < 0)
        {
            place = flow.FindLastIndex(placed => !placed.Aside && placed.Top < shares.CenterY) + 1;
        }

        foreach (var placed in blocks)
        {
            placed.InPicture = true;
            layout.Blocks.Insert(place++, placed);
        }

        bool InColumn(PlacedBlock placed) => !placed.Aside
            && BoxesOf(placed.Block)
                .Any(box => SharesOf(box).Turn(-_frame.TurnsToDisplay & 3, 1, 1).OverlapX(shares) > 0);
    }
}
