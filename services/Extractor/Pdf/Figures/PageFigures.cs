using FabricRag.Extractor.Layout;
using FabricRag.Extractor.Pictures;
using static FabricRag.Extractor.Pdf.Pdfium;

namespace FabricRag.Extractor.Pdf.Figures;

/// <summary>A picture on a page: an image, letters drawn in outline, or a chart drawn with shapes.</summary>
/// <param name="Area">On the unrotated page.</param>
/// <param name="Scale">The pixels that it has to a point.</param>
/// <param name="Parts">Its images. A drawing has none.</param>
/// <param name="MayHoldText">False when all of its text is in the page's text layer.</param>
internal sealed record Figure(Rect Area, float Scale, List<PageObject> Parts, bool MayHoldText = true)
{
    public SkiaSharp.SKSize Size => new(Area.Width, Area.Height);

    public float Pixels => Area.Area * Scale * Scale;

    /// <summary>True for the page's <see cref="Lettering"/>, which is text and no picture to a reader.</summary>
    public bool IsLettering { get; init; }
}

/// <summary>Finds the pictures of a page that are worth reading, without decoding any.</summary>
internal sealed class PageFigures(PageContent page, VisibleText text)
{
    private const float DrawingScale = 3;
    private const int MostTilesAround = 64;
    private const int MostShapes = 6_000;

    // Shares of the page.
    private const float LogoMargin = 0.11f;
    private const float LogoArea = 0.04f;
    private const float SmallestChart = 0.03f;

    private readonly PageFrame _frame = page.Space.Frame(text.Turns);

    /// <param name="charts">Whether drawings count that have no outlined letters.</param>
    public List<Figure> Find(bool charts)
    {
        List<Figure> figures = [.. Images(), .. OutlinedText(), .. charts ? Charts() : []];
        figures.RemoveAll(figure =>
            !PictureSizes.MayHoldText(figure.Size, figure.Pixels) || IsLogo(figure) || IsGroundForText(figure));
        return Lettering.Find(page, text) is { } lettering ? [.. figures, lettering] : figures;
    }

    // Writers cut a large image into strips or tiles.
    private static bool Abut(PageObject one, PageObject other) =>
        one.Shown.Grow(1).Touches(other.Shown)
        && one.Shown.Intersect(other.Shown).Area <= 0.3f * Math.Min(one.Shown.Area, other.Shown.Area);

    private static float ScaleOf(PageObject image) =>
        FPDFImageObj_GetImagePixelSize(image.Handle, out var width, out var height) == 0
        ? 0
        : MathF.Sqrt((float)width * height / image.Bounds.Area);

    private IEnumerable<Figure> Images()
    {
        List<List<PageObject>> pictures = [];
        foreach (var image in page.Objects.Where(item => item.Type == ImageObject && item.Shown.Area > 0))
        {
            if (pictures.Count == 0 || !pictures[^1].TakeLast(MostTilesAround).Any(tile => Abut(tile, image)))
            {
                pictures.Add([]);
            }

            pictures[^1].Add(image);
        }

        return pictures.Select(tiles => new Figure(
            Rect.Around(tiles.Select(tile => tile.Shown)), ScaleOf(tiles.MaxBy(tile => tile.Shown.Area)), tiles));
    }

    // Unlike the dots of a plot, letters have many different outlines.
    private IEnumerable<Figure> OutlinedText() => Areas
        .Cluster(text.Graphics.Glyphs.Take(MostShapes), glyph => glyph.Bounds, gap: 24)
        .Where(cluster => cluster.Items.Count >= 12 && cluster.Items.DistinctBy(glyph => glyph.Points).Count() >= 6)
        .Select(cluster => new Figure(OnPage(cluster.Bounds.Grow(6)), DrawingScale, []));

    // The margin takes in a chart's axes and labels.
    private IEnumerable<Figure> Charts() => Areas
        .Cluster(text.Graphics.FigureParts().Take(MostShapes), shape => shape, gap: 20)
        .Where(cluster => cluster.Bounds.Area > SmallestChart * page.Space.Bounds.Area)
        .Select(cluster => new Figure(OnPage(cluster.Bounds.Grow(36)), DrawingScale, [], MayHoldText: false));

    private Rect OnPage(Rect inFrame) =>
        inFrame.Turn(-text.Turns & 3, _frame.Width, _frame.Height).Intersect(page.Space.Bounds);

    private Rect InFrame(Figure figure) => figure.Area.Turn(text.Turns, page.Space.Width, page.Space.Height);

    private bool IsLogo(Figure figure)
    {
        var area = InFrame(figure);
        var isInMargin = area.Bottom < LogoMargin * _frame.Height || area.Top > (1 - LogoMargin) * _frame.Height;
        return isInMargin && area.Area < LogoArea * page.Space.Bounds.Area && area.Width < 0.35f * _frame.Width;
    }

    // A scan that has been read already, or the panel or shadow behind real text.
    private bool IsGroundForText(Figure figure)
    {
        var area = InFrame(figure);
        return text.Transcribed.Sum(run => run.Intersect(figure.Area).Area) > 0.01f * area.Area
            || text.Words.Sum(word => word.Bounds.Intersect(area).Area) > 0.25f * area.Area;
    }
}
