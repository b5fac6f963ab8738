using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using FabricRag.Contracts;
using FabricRag.Extractor.Images;
using FabricRag.Extractor.Ocr;
using FabricRag.Extractor.Paged;
using FabricRag.Extractor.Pdf.Figures;
using Google.Protobuf;
using SkiaSharp;
using static FabricRag.Extractor.Pdf.Pdfium;

namespace FabricRag.Extractor.Pdf;

/// <summary>An open PDF. One thread of a process may use PDFs at a time.</summary>
internal sealed unsafe partial class PdfFile : IPagedFile
{
    private const int PasswordError = 4;
    private const int SecurityError = 5;

    private readonly ExtractionLimits _limits;
    private readonly nint _document;
    private readonly nint _form;
    private readonly int* _formCallbacks;

    public PdfFile(string path, ExtractionLimits limits)
    {
        _limits = limits;
        _document = FPDF_LoadDocument(path, null);
        if (_document == 0)
        {
            throw new UnreadableFileException(FPDF_GetLastError().Value switch
            {
                PasswordError => "The PDF is locked with a password. Save a copy without one.",
                SecurityError => "The PDF is encrypted for certain readers only. Save a copy without that protection.",
                _ => IsTruncated(path) ? "The PDF is truncated: its end is missing." : "The PDF is damaged and cannot be opened.",
            });
        }

        Pages = FPDF_GetPageCount(_document);
        if (FPDF_GetFormType(_document) != 0)
        {
            // FPDF_FORMFILLINFO: a version, then callbacks. All are null, so a form can run no script and open no link.
            _formCallbacks = (int*)NativeMemory.AllocZeroed(64, (nuint)sizeof(nint));
            *_formCallbacks = 1;
            _form = FPDFDOC_InitFormFillEnvironment(_document, _formCallbacks);
        }
    }

    public string MediaType => MediaTypes.Pdf;

    public int Pages { get; }

    public string Title =>
        ReadUtf16((buffer, length) => FPDF_GetMetaText(_document, "Title", buffer, length)).Trim() is var title && !Placeholder().IsMatch(title) ? title : "";

    public PageLayout Read(int number) => Read(number, (page, text) =>
    {
        var layout = PdfPage.LayOut(page.Space, text);
        var figures = layout.NeedsOcr ? [] : FiguresOf(page, text);
        layout.Pictures.Add(figures.Select(figure => new PagePicture
        {
            Fingerprint = ByteString.CopyFrom(Fingerprints.OfPicture(page, figure, number)),
            Share = figure.Area.Area / page.Space.Bounds.Area,
        }));
        return layout;
    });

    /// <summary>Lays out a page's text layer together with some of its pictures.</summary>
    /// <param name="number">The page.</param>
    /// <param name="chosen">The pictures' places in the list that <see cref="Read(int)"/> gave.</param>
    /// <param name="ocr">False to only have them described.</param>
    /// <param name="engine">The OCR.</param>
    public PageLayout ReadWithPictures(int number, IList<int> chosen, bool ocr, OcrEngine engine) =>
        Read(number, (page, text) =>
        {
            var figures = FiguresOf(page, text).Where((_, index) => chosen.Contains(index)).ToList();
            if (ocr && figures.Find(figure => figure.IsLettering) is { } lettering)
            {
                Lettering.Read(lettering, page, text, engine);
            }

            figures.RemoveAll(figure => figure.IsLettering);
            var layout = PdfPage.LayOut(page.Space, text);
            new FigureReader(page, text, engine, _limits).AddTo(layout, figures, ocr);
            return layout;
        });

    /// <param name="pages">The pages that have files pinned to them.</param>
    /// <param name="reader">Is given each file, and a dynamic form's values.</param>
    public void ReadAttachments(IEnumerable<int> pages, AttachmentReader reader)
    {
        if (FormFields.IsDynamic(_document))
        {
            reader.AddForm(FormFields.DynamicValues(_document));
        }

        EmbeddedFiles.OfDocument(_document, reader.Add);
        foreach (var number in pages)
        {
            WithPage(number, page =>
            {
                EmbeddedFiles.OfPage(page, reader.Add);
                return reader;
            });
        }
    }

    /// <summary>Null for a damaged page.</summary>
    public List<PrintedLine>? ReadTextLayer(int number) => WithPage(number, handle =>
    {
        using var page = new PageContent(_document, _form, handle, number);
        return PrintedLines.Of(page);
    });

    public SKBitmap Draw(int number, Func<SKSize, float> scale) =>
        WithPage(number, page => DrawPage(page, scale)) ?? throw new UnreadableFileException($"Page {number} is damaged and cannot be drawn.");

    public void Dispose()
    {
        FPDFDOC_ExitFormFillEnvironment(_form);
        FPDF_CloseDocument(_document);
        NativeMemory.Free(_formCallbacks);
    }

    // What programs fill in when the author gave no title: a file's name, a number or a stock phrase.
    [GeneratedRegex(
        @"^(Microsoft \w+ - |untitled|(document|slide|presentation) ?\d*$|PowerPoint Presentation$|\P{L}*$)"
        + @"|\.(docx?|pptx?|xlsx?|pdf|indd|qx[dp]|dvi|tex|rtf|odt|html?)$|[\p{Cc}\uFFFD]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Placeholder();

    private static bool IsTruncated(string path)
    {
        Span<byte> tail = stackalloc byte[1024];
        using var file = File.OpenHandle(path);
        var read = RandomAccess.Read(file, tail, Math.Max(0, RandomAccess.GetLength(file) - tail.Length));
        return tail[..read].IndexOf("%%EOF"u8) < 0;
    }

    private List<Figure> FiguresOf(PageContent page, VisibleText text) =>
        new PageFigures(page, text).Find(charts: _limits.DescribePictures);

    private PageLayout Read(int number, Func<PageContent, VisibleText, PageLayout> layOut)
    {
        return WithPage(number, LayOut) ?? new() { Number = number, Problem = PagedDocument.Damaged };

        PageLayout LayOut(nint handle)
        {
            using var page = new PageContent(_document, _form, handle, number);
            return layOut(page, new(page));
        }
    }

    private SKBitmap DrawPage(nint page, Func<SKSize, float> scale)
    {
        _ = FPDF_GetPageBoundingBox(page, out var box);
        var (width, height) = (box.Right - box.Left, box.Top - box.Bottom);
        var size = FPDFPage_GetRotation(page) % 2 == 0 ? new SKSize(width, height) : new(height, width);
        var bitmap = Bitmaps.White(size, scale(size));
        var target = FPDFBitmap_CreateEx(bitmap.Width, bitmap.Height, BgraPixels, bitmap.GetPixels(), bitmap.RowBytes);
        FPDF_RenderPageBitmap(target, page, 0, 0, bitmap.Width, bitmap.Height, 0, DrawAnnotations);
        FPDF_FFLDraw(_form, target, page, 0, 0, bitmap.Width, bitmap.Height, 0, DrawAnnotations);
        FPDFBitmap_Destroy(target);
        return bitmap;
    }

    private T? WithPage<T>(int number, Func<nint, T> use)
        where T : class
    {
        var page = FPDF_LoadPage(_document, number - 1);
        if (page == 0)
        {
            return null;
        }

        FORM_OnAfterLoadPage(page, _form);
        try
        {
            return use(page);
        }
        finally
        {
            FORM_OnBeforeClosePage(page, _form);
            FPDF_ClosePage(page);
        }
    }
}
