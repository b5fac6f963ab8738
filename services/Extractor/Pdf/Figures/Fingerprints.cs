using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using FabricRag.Extractor.Layout;
using FabricRag.Extractor.Pdf.Visibility;
using static FabricRag.Extractor.Pdf.Pdfium;

namespace FabricRag.Extractor.Pdf.Figures;

/// <summary>Hashes that are the same for a picture wherever it stands, in this file or another.</summary>
internal static class Fingerprints
{
    // Places within a picture count to this fraction of its size.
    private const float Grid = 100;

    // An image that is stored in so few bytes is flat. What shows of it is in its mask, which PDFium does not hand out.
    private const int FlatPixelsToAByte = 300;

    /// <summary>Of the picture itself, which tells a repeat.</summary>
    public static byte[] OfPicture(PageContent page, Figure figure, int number)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var parts = figure.Parts.Count > 0
            ? figure.Parts
            : Within(page, figure.Area).Where(item => item.Type == PathObject);
        foreach (var part in parts)
        {
            if (!Append(hash, part, figure.Area) || figure.IsLettering)
            {
                hash.AppendData(BitConverter.GetBytes(number));
            }
        }

        return hash.GetHashAndReset();
    }

    /// <summary>Of all that shows in an area, the labels and covers on a picture too.</summary>
    /// <param name="page">The page.</param>
    /// <param name="area">On the unrotated page.</param>
    /// <param name="text">The words there.</param>
    /// <param name="pixels">The area as drawn, for what cannot be told otherwise.</param>
    public static byte[] OfArea(PageContent page, Rect area, string text, ReadOnlySpan<byte> pixels)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(text));
        var known = FPDFPage_GetAnnotCount(page.Handle) == 0 || !new Annotations(page).Covers.Exists(area.Touches);
        foreach (var item in Within(page, area).Where(item => item.Type != TextObject))
        {
            known &= Append(hash, item, area);
        }

        hash.AppendData(known ? [] : pixels);
        return hash.GetHashAndReset();
    }

    private static IEnumerable<PageObject> Within(PageContent page, Rect area) =>
        page.Objects.Where(item => area.Grow(-1).Touches(item.Shown));

    // False if the object may look different though its hash is the same.
    private static unsafe bool Append(IncrementalHash hash, PageObject item, Rect area)
    {
        var place = (item.Type == ImageObject ? item.Bounds : item.Shown.Intersect(area)).Move(-area.Left, -area.Top);
        float[] shares =
            [place.Left / area.Width, place.Top / area.Height, place.Right / area.Width, place.Bottom / area.Height];
        hash.AppendData(
            MemoryMarshal.AsBytes(Array.ConvertAll(shares, share => (int)MathF.Round(share * Grid)).AsSpan()));
        if (item.Type != ImageObject)
        {
            AppendShape(hash, item.Handle);
            return true;
        }

        var data = new byte[FPDFImageObj_GetImageDataRaw(item.Handle, null, default).Value];
        fixed (byte* buffer = data)
        {
            FPDFImageObj_GetImageDataRaw(item.Handle, buffer, new((uint)data.Length));
        }

        hash.AppendData(data);
        _ = FPDFImageObj_GetImagePixelSize(item.Handle, out var width, out var height);
        return data.Length >= (long)width * height / FlatPixelsToAByte;
    }

    // Its colour, and the steps from each of its points to the next.
    private static void AppendShape(IncrementalHash hash, nint path)
    {
        var colour = Colour.FillOf(path);
        List<int> values = [(int)colour.Red, (int)colour.Green, (int)colour.Blue];
        var (lastX, lastY) = (0f, 0f);
        for (int i = 0, count = FPDFPath_CountSegments(path); i < count; i++)
        {
            _ = FPDFPathSegment_GetPoint(FPDFPath_GetPathSegment(path, i), out var x, out var y);
            if (i > 0)
            {
                values.AddRange((int)MathF.Round(x - lastX), (int)MathF.Round(y - lastY));
            }

            (lastX, lastY) = (x, y);
        }

        hash.AppendData(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }
}
