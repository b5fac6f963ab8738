namespace FabricRag.Extractor.Tests;

/// <summary>What a reader would not see, or sees as withdrawn, is left out. All else stays.</summary>
public sealed class PdfVisibilityTests(ExtractorHost extractor)
{
    private const string Current = "The ferry leaves at seven.";
    private const string Old = "The fare is 40 euros.";
    private const string Unseen = "On page 1, text that a reader would not see is left out.";
    private const string Struck = "On page 1, text that is struck out or marked for redaction is left out.";

    private static readonly Dictionary<string, Func<Sheet, Sheet>> Hiding = new()
    {
        ["white"] = sheet => sheet.Raw("1 g").Text(72, 200, Old),
        ["nearly white"] = sheet => sheet.Raw("0.98 g").Text(72, 200, Old),
        ["white in CMYK"] = sheet => sheet.Raw("0 0 0 0 k").Text(72, 200, Old),
        ["the colour of its ground"] = sheet => sheet.Shade(60, 180, 300, 220, 0.4f).Raw("0.4 g").Text(72, 200, Old),
        ["under a white box"] = sheet => sheet.Text(72, 200, Old).Shade(70, 190, 200, 204, 1),
        ["under a black box"] = sheet => sheet.Text(72, 200, Old).Shade(70, 190, 200, 204, 0),
        ["under a marker's stroke"] = sheet => sheet.Text(72, 200, Old).Raw("14 w").Rule(70, 197, 200, 197),
        ["under a picture"] = sheet => sheet.Text(72, 200, Old).Picture(Scans.Photo(40, 20), 60, 180, 160, 40),
        ["under an annotation"] = sheet => sheet.Text(72, 200, Old)
            .Annotation(68, 186, 200, 208, "/Subtype /Square /IC [1 1 1] /C [1 1 1]"),
        ["clipped"] = sheet => sheet.Raw("300 300 50 50 re W n").Text(72, 200, Old),
        ["invisible"] = sheet => sheet.Raw("3 Tr").Text(72, 200, Old),
        ["tiny"] = sheet => sheet.Text(72, 200, Old, size: 0.5f),
        ["in a layer that is off"] = sheet => sheet.Raw("/OC /Off BDC").Text(72, 200, Old).Raw("EMC"),
        ["in a form that is off"] = sheet => sheet.Raw("/Hidden Do"),
    };

    private static readonly Dictionary<string, Func<Sheet, Sheet>> Showing = new()
    {
        ["white on a dark box"] = sheet => sheet.Shade(60, 180, 300, 220, 0.2f).Raw("1 g").Text(72, 200, Old),
        ["white on a picture"] = sheet => sheet.Picture(Scans.Photo(40, 20), 60, 180, 160, 40)
            .Raw("1 g")
            .Text(72, 200, Old),
        ["light grey"] = sheet => sheet.Raw("0.85 g").Text(72, 200, Old),
        ["inside a frame that is drawn later"] = sheet => sheet.Text(72, 200, Old)
            .Raw("60 570 200 50 re 64 574 192 42 re f*"),
        ["in a layer that is on"] = sheet => sheet.Raw("/OC /On BDC").Text(72, 200, Old).Raw("EMC"),
        ["covered and typed again"] = sheet => sheet.Text(72, 200, Old).Shade(70, 190, 200, 204, 1).Text(72.5f, 200, Old),
        ["underlined"] = sheet => sheet.Text(72, 200, Old).Rule(72, 201.5f, 164, 201.5f),
        ["on a highlighter's stroke"] = sheet => sheet.Raw("1 1 0 RG 12 w").Rule(72, 197, 164, 197).Text(72, 200, Old),
        ["crossed by a long rule"] = sheet => sheet.Text(72, 200, Old).Rule(40, 197, 500, 197),
    };

    public static TheoryData<string> Hidden => [.. Hiding.Keys];

    public static TheoryData<string> Shown => [.. Showing.Keys];

    [Theory]
    [MemberData(nameof(Hidden))]
    public async Task Text_that_cannot_be_seen_is_left_out_with_a_warning(string way)
    {
        var pdf = new TestPdf(Hiding[way](Samples.Note())) { HiddenForm = new Sheet().Text(72, 200, Old) };

        var result = await extractor.ExtractAsync(pdf.ToBytes());

        Assert.Equal([Current], Outline.Of(result));
        Assert.Equal([Unseen], result.Summary.Warnings);
    }

    [Theory]
    [MemberData(nameof(Shown))]
    public async Task Text_that_can_be_seen_stays(string way)
    {
        var result = await extractor.ExtractAsync(TestPdf.Of(Showing[way](Samples.Note())));

        Assert.Equal([Current, Old], Outline.Of(result));
        Assert.Empty(result.Summary.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public async Task A_figure_typed_over_a_cover_takes_the_old_one_s_place(int rotation)
    {
        var sheet = new Sheet { Rotate = rotation }
            .Text(72, 200, "It costs 1,250 euros.", font: Font.Mono)
            .Shade(138, 190, 156, 203, grey: 1)
            .Text(138, 200, "480", font: Font.Mono);

        Assert.Equal(["It costs 1,480 euros."], await extractor.OutlineAsync(sheet));
    }

    [Fact]
    public async Task Of_two_layers_in_one_place_the_one_that_is_on_is_read()
    {
        var sheet = new Sheet()
            .Raw("/OC /On BDC")
            .Text(72, 100, Current)
            .Raw("EMC /OC /Off BDC")
            .Text(72, 100, Old)
            .Raw("EMC");

        Assert.Equal([Current], await extractor.OutlineAsync(sheet));
    }

    [Theory]
    [InlineData("126 594.7 m 138 594.7 l S", "")]
    [InlineData("1 0 0 rg 126 594.4 12 0.6 re f", "")]
    [InlineData("", "/Subtype /StrikeOut /QuadPoints [126 601 138 601 126 590 138 590]")]
    [InlineData("", "/Subtype /Redact")]
    public async Task Struck_text_is_left_out_with_a_warning(string line, string annotation)
    {
        var sheet = new Sheet().Text(72, 200, "Pay in   3045 days.", font: Font.Mono).Raw(line);
        _ = annotation.Length > 0 ? sheet.Annotation(126, 191, 138, 202, annotation) : sheet;

        var result = await extractor.ExtractAsync(TestPdf.Of(sheet));

        Assert.Equal(["Pay in 45 days."], Outline.Of(result));
        Assert.Equal([Struck], result.Summary.Warnings);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_scan_s_own_text_layer_counts_whether_it_is_invisible_or_under_the_image(bool invisible)
    {
        var (scan, sheet) = (Scans.Photo(306, 396), new Sheet());
        string[] lines = [.. Samples.Prose];
        _ = invisible
            ? sheet.Picture(scan, 0, 0, Sheet.Width, Sheet.Height).Raw("3 Tr").Lines(72, 100, lines)
            : sheet.Lines(72, 100, lines).Picture(scan, 0, 0, Sheet.Width, Sheet.Height);

        var result = await extractor.ExtractAsync(TestPdf.Of(sheet));

        Assert.Equal([string.Join(' ', lines)], Outline.Of(result));
        Assert.Empty(result.Summary.Warnings);
    }

    [Fact]
    public async Task A_box_over_a_scan_hides_its_text_layer_too()
    {
        var sheet = new Sheet { Scan = Scans.Photo(306, 396) }.Raw("3 Tr")
            .Lines(72, 100, Samples.Prose)
            .Text(72, 200, Old)
            .Shade(70, 190, 200, 204, 0);

        Assert.Equal([string.Join(' ', Samples.Prose)], await extractor.OutlineAsync(sheet));
    }
}
