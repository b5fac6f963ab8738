using FabricRag.Extractor.Layout;
using SkiaSharp;
using static FabricRag.Extractor.Pdf.Pdfium;

namespace FabricRag.Extractor.Pdf.Visibility;

/// <summary>Draws a page with and without some text. A glyph that makes no difference is not seen.</summary>
internal sealed class PaintTest(PageContent page)
{
    private const float Scale = 1.5f;
    private const float MostPixels = 8_000_000;
    private const int Noticeable = 12;
    private const float Nearby = 30;
    private const int MostAreas = 8;
    private const int MostRounds = 4;

    // Runs of text that lie on one another are painted at about the same time, or are few.
    private const int MostCompared = 3_000;

    private readonly Dictionary<nint, bool> _drawableFonts = [];
    private List<PageObject>? _copies;

    private enum Sight
    {
        Unseen,

        /// <summary>Something shows at its rim, which may be a neighbour's ink.</summary>
        Doubtful,

        /// <summary>A comma shows, as its tail does below a tight cover.</summary>
        Tail,
        Seen,
    }

    /// <summary>The indexes of these runs' characters that are not seen.</summary>
    public HashSet<int> Unseen(List<PageObject> runs)
    {
        var sights = new SortedDictionary<int, Sight>();
        var topFirst = page.InOrder(runs).Reverse().ToList();
        var areas = Areas.Cluster(topFirst, run => run.Bounds, Nearby).ConvertAll(cluster => cluster.Bounds);
        foreach (var area in areas.Count > MostAreas ? [Rect.Around(areas)] : areas)
        {
            Look(area.Grow(2).Intersect(page.Space.Bounds), topFirst.FindAll(run => area.Touches(run.Bounds)), sights);
        }

        var looks = sights.ToList();
        HashSet<int> unseen = [];
        for (var i = 0; i < looks.Count; i++)
        {
            var (index, sight) = looks[i];
            var isUnseen = sight switch
            {
                Sight.Doubtful => IsUnseenBeside(i - 1) || IsUnseenBeside(i + 1),
                Sight.Tail => IsUnseenBeside(i - 1) && IsUnseenBeside(i + 1),
                _ => sight == Sight.Unseen,
            };
            if (isUnseen)
            {
                unseen.Add(index);
            }

            bool IsUnseenBeside(int other) =>
                other >= 0 && other < looks.Count && looks[other].Value == Sight.Unseen
                && Math.Abs(looks[other].Key - index) <= (sight == Sight.Tail ? 2 : 1);
        }

        unseen.RemoveWhere(index => !CanBeDrawn(index));
        return unseen;
    }

    // Runs that lie on one another are taken away in turn, from the top, so that neither answers for the other.
    private static ILookup<int, PageObject> Rounds(List<PageObject> topFirst)
    {
        var rounds = new int[topFirst.Count];
        for (var i = 0; i < topFirst.Count; i++)
        {
            var bounds = topFirst[i].Bounds;
            for (var above = Math.Max(0, i - MostCompared); above < i; above++)
            {
                var other = topFirst[above].Bounds;
                if (bounds.OverlapY(other) > 0.5f * Math.Min(bounds.Height, other.Height)
                    && bounds.OverlapX(other) > 1.5f)
                {
                    rounds[i] = Math.Min(MostRounds - 1, Math.Max(rounds[i], rounds[above] + 1));
                }
            }
        }

        return topFirst.Index().ToLookup(run => rounds[run.Index], run => run.Item);
    }

    private static bool Coincide(Rect one, Rect other) =>
        one.Intersect(other).Area > 0.4f * Math.Max(one.Area, other.Area);

    private static bool Differ(SKBitmap with, SKBitmap without, Rect pixels)
    {
        var (left, right) = (Math.Max(0, (int)pixels.Left), Math.Min(with.Width, (int)MathF.Ceiling(pixels.Right)));
        var (top, bottom) = (Math.Max(0, (int)pixels.Top), Math.Min(with.Height, (int)MathF.Ceiling(pixels.Bottom)));
        ReadOnlySpan<byte> one = with.GetPixelSpan(), other = without.GetPixelSpan();
        for (var y = top; y < bottom; y++)
        {
            for (var at = (y * with.RowBytes) + (4 * left); at < (y * with.RowBytes) + (4 * right); at++)
            {
                if (Math.Abs(one[at] - other[at]) > Noticeable)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Look(Rect area, List<PageObject> topFirst, SortedDictionary<int, Sight> sights)
    {
        if (area.Area < 1)
        {
            return;
        }

        var scale = Math.Min(Scale, MathF.Sqrt(MostPixels / area.Area));
        var before = page.Painter.Draw(area, 0, scale);
        foreach (var round in Rounds(topFirst).OrderBy(round => round.Key))
        {
            PagePainter.Show(WithCopies([.. round]), false);
            using var with = before;
            before = page.Painter.Draw(area, 0, scale);
            foreach (var index in round.SelectMany(run => page.GlyphsByObject[run.Handle]))
            {
                sights[index] = SightOf(
                    index, page.InkOf(index).Move(-area.Left, -area.Top).Scale(scale), with, before);
            }
        }

        before.Dispose();
        PagePainter.Show(WithCopies(topFirst), true);
    }

    // PDFium gives the characters of a run that is painted twice to the first copy, which a cover may lie on.
    private IEnumerable<PageObject> WithCopies(List<PageObject> runs)
    {
        _copies ??= page.Objects.FindAll(
            item => item.Type == TextObject && item.Bounds.Area > 1 && !page.GlyphsByObject.Contains(item.Handle));
        var copies = _copies.Take(MostCompared).Where(copy => runs.Exists(run => Coincide(run.Bounds, copy.Bounds)));
        return runs.Concat(copies);
    }

    private Sight SightOf(int index, Rect pixels, SKBitmap with, SKBitmap without)
    {
        var (insetX, insetY) = (0.2f * pixels.Width, 0.3f * pixels.Height);
        var core = new Rect(pixels.Left + insetX, pixels.Top + insetY, pixels.Right - insetX, pixels.Bottom - insetY);
        if (Differ(with, without, core))
        {
            return FPDFText_GetUnicode(page.Text, index) is ',' or ';' ? Sight.Tail : Sight.Seen;
        }

        return pixels.Area < 0.1f || Differ(with, without, pixels) ? Sight.Doubtful : Sight.Unseen;
    }

    // A font that is neither embedded nor installed draws nothing here, though a reader's machine shows it.
    private unsafe bool CanBeDrawn(int index)
    {
        var run = FPDFText_GetTextObject(page.Text, index);
        var font = FPDFTextObj_GetFont(run);
        if (FPDFText_GetUnicode(page.Text, index) < 0x250 || FPDFFont_GetIsEmbedded(font) == 1)
        {
            return true;
        }

        if (!_drawableFonts.TryGetValue(font, out var drawable))
        {
            var alone = FPDFTextObj_GetRenderedBitmap(page.Document, page.Handle, run, 1);
            var length = FPDFBitmap_GetStride(alone) * FPDFBitmap_GetHeight(alone);
            drawable = new ReadOnlySpan<byte>(FPDFBitmap_GetBuffer(alone), length).ContainsAnyExcept((byte)0);
            FPDFBitmap_Destroy(alone);
            _drawableFonts[font] = drawable;
        }

        return drawable;
    }
}
