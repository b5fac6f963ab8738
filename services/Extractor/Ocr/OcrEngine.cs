using FabricRag.Extractor.Images;
using FabricRag.Extractor.Layout;
using SkiaSharp;

namespace FabricRag.Extractor.Ocr;

/// <summary>
/// Finds and reads the text of an image, whichever way up it lies. Each model loads when it is first needed.
/// </summary>
internal sealed class OcrEngine : IDisposable
{
    // Lines that read this well are the right way up.
    private const float Sure = 0.9f;
    private const int Samples = 3;

    // In line heights: a few words.
    private const float BestSampleLength = 8;

    private static readonly SKEncodedOrigin[] Turned =
        [SKEncodedOrigin.RightTop, SKEncodedOrigin.BottomRight, SKEncodedOrigin.LeftBottom];

    private readonly Lazy<LineFinder> _finder = new(() => new());
    private readonly Lazy<LineReader> _reader = new(() => new());

    /// <summary>
    /// Why nothing is read on a machine that cannot run the models, and what to do. It ends a sentence.
    /// </summary>
    public static string Unavailable => $"{OnnxRuntimeErrors.Missing}. {OnnxRuntimeErrors.Fix.TrimEnd('.')}";

    /// <param name="image">In BGRA.</param>
    /// <param name="hints">How to look.</param>
    public Scan Read(SKBitmap image, OcrHints hints)
    {
        var area = Edges.Bounds(image);
        if (area.IsEmpty)
        {
            return new();
        }

        var regions = Unknown(_finder.Value.Find(image, area, hints.Scale), hints);
        var samples = SamplesOf(regions.Where(region => region.Height >= hints.SmallestLine));
        var forwards = Read(image, samples);
        var backwards = Confidence(forwards) >= Sure ? [] : Read(image, samples.ConvertAll(region => region.Reversed));
        if (hints.MayHaveNoText && !forwards.Concat(backwards).Any(line => line.IsLegible && line.Text.Length > 1))
        {
            return Scan.Of(image, regions.ConvertAll(OcrLine.Unread), 0);
        }

        var isUpsideDown = Confidence(backwards) > Math.Max(Confidence(forwards) + 0.05f, 0.8f);
        var turns = (samples is [{ IsSideways: true }, ..] ? 1 : 0) + (isUpsideDown ? 2 : 0);
        var closer = LineFinder.ScaleForSmallPrint(
            regions.FindAll(region => region.Height >= hints.SmallestLine), area, hints.Scale);
        if (turns != 0)
        {
            using var upright = Bitmaps.Display(image, Turned[turns - 1], _ => 1);
            var level = _finder.Value.Find(upright, upright.Info.Rect, closer ?? hints.Scale);
            return Scan.Of(upright, ReadLegible(upright, level, hints), turns);
        }

        if (closer is not null)
        {
            regions = Unknown(_finder.Value.Find(image, area, closer.Value), hints);
            return Scan.Of(image, ReadLegible(image, regions, hints), 0);
        }

        return Scan.Of(image, [.. forwards, .. ReadLegible(image, [.. regions.Except(samples)], hints)], 0);
    }

    /// <summary>Reads an image that is one upright line of text, or blank. Wide gaps part it into several.</summary>
    public List<OcrLine> ReadLine(SKBitmap image)
    {
        var middle = image.Height / 2f;
        var whole = new TextRegion(new(0, middle), new(image.Width, middle), image.Height);
        return Edges.Bounds(image).IsEmpty ? [] : Read(image, [whole]);
    }

    /// <summary>Throws if a model or its library cannot be loaded.</summary>
    public void Load() => _ = (_finder.Value, _reader.Value);

    public void Dispose()
    {
        if (_finder.IsValueCreated)
        {
            _finder.Value.Dispose();
        }

        if (_reader.IsValueCreated)
        {
            _reader.Value.Dispose();
        }
    }

    private static List<TextRegion> Unknown(List<TextRegion> regions, OcrHints hints) => regions.FindAll(region =>
    {
        var middle = Rect.Between(region.Start, region.End);
        var level = hints.Known.Where(word => word.Top < middle.CenterY && middle.CenterY < word.Bottom);
        return level.Sum(word => Math.Max(0, word.OverlapX(middle))) <= 0.5f * region.Length;
    });

    // The clearest lines that run the way that most do.
    private static List<TextRegion> SamplesOf(IEnumerable<TextRegion> regions)
    {
        var directions = regions.Where(region => region.Length > 1.4f * region.Height)
            .ToLookup(region => region.IsSideways);
        float LengthOf(bool sideways) => directions[sideways].Sum(region => region.Length);
        var sideways = LengthOf(sideways: true) > 2 * LengthOf(sideways: false);
        return
        [
            .. directions[sideways]
                .OrderByDescending(region => region.Score * Math.Min(region.Length / region.Height, BestSampleLength))
                .Take(Samples),
        ];
    }

    private static float Confidence(List<OcrLine> lines) =>
        lines.Count == 0 ? 0 : lines.Average(line => line.Confidence);

    private List<OcrLine> ReadLegible(SKBitmap image, List<TextRegion> regions, OcrHints hints)
    {
        var blurred = regions.ToLookup(region => region.Height < hints.SmallestLine);
        return [.. Read(image, [.. blurred[false]]), .. blurred[true].Select(OcrLine.Unread)];
    }

    private List<OcrLine> Read(SKBitmap image, List<TextRegion> regions)
    {
        using var pixels = Bitmaps.View(image);
        return regions.Count == 0 ? [] : _reader.Value.Read(pixels, regions);
    }
}
