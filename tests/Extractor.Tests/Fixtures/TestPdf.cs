using System.Text;
using SkiaSharp;
using static System.FormattableString;

namespace FabricRag.Extractor.Tests.Fixtures;

/// <summary>Writes PDFs operator by operator, uncompressed, so that a test decides exactly what is in one.</summary>
internal sealed class TestPdf(params Sheet[] sheets)
{
    private readonly List<string> _objects = [];
    private PdfCipher? _cipher;

    public string Title { get; init; } = "";

    /// <summary>The password that opens the file. Null leaves it unencrypted.</summary>
    public string? Password { get; init; }

    /// <summary>The text that each code of <see cref="Font.Mapped"/> stands for.</summary>
    public Dictionary<char, string> Mapped { get; init; } = [];

    /// <summary>How deep the form /Nest goes. Each level draws the next twice.</summary>
    public int Nesting { get; init; }

    /// <summary>
    /// What the form /Hidden draws. Like content marked /OC /Off, it is in a layer that is switched off.
    /// </summary>
    public Sheet HiddenForm { get; init; } = new();

    /// <summary>The files that are attached, by name.</summary>
    public Dictionary<string, byte[]> Files { get; init; } = [];

    /// <summary>The data of a dynamic XFA form.</summary>
    public string? XfaData { get; init; }

    /// <summary>False leaves the fields out of the document's form.</summary>
    public bool ListsFields { get; init; } = true;

    public static byte[] Of(params Sheet[] sheets) => new TestPdf(sheets).ToBytes();

    public byte[] ToBytes()
    {
        _objects.Clear();
        _cipher = Password is null ? null : new(Password);
        var tree = Add("");
        var nest = AddStream("/Subtype /Form /BBox [0 0 9 9]", "0 0 m 1 1 l S");
        for (var level = 0; level < Nesting; level++)
        {
            nest = AddStream($"/Subtype /Form /BBox [0 0 9 9] /Resources << /XObject << /Nest {nest} >> >>", "/Nest Do /Nest Do");
        }

        var map = AddStream("", $"begincmap 1 begincodespacerange <00> <FF> endcodespacerange {Mapped.Count} beginbfchar "
            + string.Concat(Mapped.Select(code => $"<{(int)code.Key:X2}> <{Convert.ToHexString(Encoding.BigEndianUnicode.GetBytes(code.Value))}> ")) + "endbfchar endcmap");
        var fonts = Add($"<< /Regular {Face("Helvetica")} /Bold {Face("Helvetica-Bold")} /Italic {Face("Times-Italic")} /Mono {Face("Courier")} "
            + $"/Mapped {Face("Helvetica", $"/ToUnicode {map}")} /Symbol {Face("Symbol")} /Unnamed {AddUnnamedFont()} >>");
        var (on, off) = (Add("<< /Type /OCG /Name (Shown) >>"), Add("<< /Type /OCG /Name (Hidden) >>"));
        var hidden = AddStream(
            $"/Subtype /Form /BBox [0 0 612 792] /OC {off} /Resources << /Font {fonts} >>", HiddenForm.Content);
        List<string> pages = [], fields = [];
        foreach (var sheet in sheets)
        {
            var annotations = sheet.Annotations.ConvertAll(Add);
            fields.AddRange(annotations);
            var (scan, draw) = sheet.Scan is null ? ("", "") : ($"/Scan {AddImage(sheet.Scan)}", "q 612 0 0 792 0 0 cm /Scan Do Q\n");
            var pictures = string.Concat(sheet.Pictures.Select((jpeg, index) =>
                $"/Picture{index} {(sheet.Stencils.Contains(jpeg) ? AddStencil(jpeg) : AddImage(jpeg))} "));
            pages.Add(Add($"<< /Type /Page /Parent {tree} /MediaBox [0 0 612 792] /Rotate {sheet.Rotate} /Contents {AddStream("", draw + sheet.Content)} "
                + $"/Annots [{string.Join(' ', annotations)}] /Resources << /Font {fonts} /Properties << /On {on} /Off {off} >> "
                + $"/XObject << /Nest {nest} /Hidden {hidden} {scan} {pictures}>> >> >>"));
        }

        _objects[0] = $"<< /Type /Pages /Count {pages.Count} /Kids [{string.Join(' ', pages)}] >>";
        var form = fields.Count > 0 && ListsFields ? $"/AcroForm << /Fields [{string.Join(' ', fields)}] >>" : "";
        if (XfaData is not null)
        {
            var data = $"<x:datasets xmlns:x='http://www.xfa.org/schema/xfa-data/1.0/'><x:data>{XfaData}</x:data></x:datasets>";
            form = $"/NeedsRendering true /AcroForm << /Fields [] /XFA [(datasets) {AddStream("", data)}] >>";
        }

        var layers = $"/OCProperties << /OCGs [{on} {off}] /D << /OFF [{off}] >> >>";
        var files = string.Concat(Files.Select(file => $"({file.Key}) {AddFile(file.Key, file.Value)} "));
        var catalog = Add(
            $"<< /Type /Catalog /Pages {tree} {form} {layers} /Names << /EmbeddedFiles << /Names [{files}] >> >> >>");
        return Write($"/Root {catalog} /Info {Add($"<< /Title ({Title}) >>")} {_cipher?.Trailer}");
    }

    private string AddFile(string name, byte[] content) =>
        Add($"<< /Type /Filespec /F ({name}) /EF << /F {AddStream("", Encoding.Latin1.GetString(content))} >> >>");

    private string AddUnnamedFont()
    {
        var bar = AddStream("", "700 0 60 230 640 290 d1 60 230 580 60 re f");
        var triangle = AddStream("", "700 0 50 0 650 680 d1 50 0 m 650 0 l 350 680 l f");
        return Add("<< /Type /Font /Subtype /Type3 /FontBBox [0 -200 700 800] /FontMatrix [.001 0 0 .001 0 0] "
            + $"/CharProcs << /C0 {bar} /C7 {triangle} >> /Encoding << /Differences [1 /C0 3 /C7] >> "
            + "/FirstChar 1 /LastChar 3 /Widths [700 0 700] >>");
    }

    private string Face(string name, string more = "") => Add($"<< /Type /Font /Subtype /Type1 /BaseFont /{name} /Encoding /WinAnsiEncoding {more} >>");

    private string Add(string body)
    {
        _objects.Add(body);
        return $"{_objects.Count} 0 R";
    }

    private string AddStream(string entries, string data)
    {
        data = _cipher is null ? data : Encoding.Latin1.GetString(_cipher.Encrypt(_objects.Count + 1, Encoding.Latin1.GetBytes(data)));
        return Add($"<< {entries} /Length {data.Length} >>\nstream\n{data}\nendstream");
    }

    private string AddImage(byte[] jpeg)
    {
        var size = SKBitmap.DecodeBounds(jpeg);
        return AddStream($"/Subtype /Image /Width {size.Width} /Height {size.Height} /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode", Encoding.Latin1.GetString(jpeg));
    }

    private string AddStencil(byte[] jpeg)
    {
        const string Grey = "/Subtype /Image /ColorSpace /DeviceGray /BitsPerComponent 8";
        using var image = SKBitmap.Decode(jpeg);
        var opacities = string.Concat(image.Pixels.Select(pixel => (char)(255 - pixel.Green)));
        var mask = AddStream($"{Grey} /Width {image.Width} /Height {image.Height}", opacities);
        return AddStream($"{Grey} /Width 2 /Height 2 /SMask {mask}", "\0\0\0\0");
    }

    private byte[] Write(string trailer)
    {
        var (file, table) = (new StringBuilder("%PDF-1.4\n"), new StringBuilder($"xref\n0 {_objects.Count + 1}\n0000000000 65535 f \n"));
        foreach (var (index, body) in _objects.Index())
        {
            table.Append(Invariant($"{file.Length:D10} 00000 n \n"));
            file.Append(Invariant($"{index + 1} 0 obj\n{body}\nendobj\n"));
        }

        return Encoding.Latin1.GetBytes($"{file}{table}trailer\n<< /Size {_objects.Count + 1} {trailer} >>\nstartxref\n{file.Length}\n%%EOF\n");
    }
}
