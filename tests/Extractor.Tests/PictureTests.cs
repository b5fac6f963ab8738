using FabricRag.Extractor.Ocr;
using FabricRag.Extractor.Pictures;

namespace FabricRag.Extractor.Tests;

public sealed class PictureTests(ExtractorHost extractor)
{
    private const string Above = "The ferry leaves at seven.";
    private const string Below = "Tickets are sold on board.";

    private static readonly string[] Fares = ["^Route|Adult|Child", "North pier|12.50|6.25", "Outer island|18.00|9.75"];

    [Fact]
    public async Task A_table_in_a_picture_is_read_in_its_place_with_boxes_on_the_page()
    {
        var sheet = Samples.Note().Text(72, 400, Below).Picture(await FaresAsync(), 100, 200, 420, 120);

        var result = await extractor.ExtractAsync(TestPdf.Of(new(), sheet));

        Assert.Equal([Above, .. Fares, Below], Outline.Of(result));
        Assert.Empty(result.Summary.Warnings);
        var box = result.Blocks[1].Table.Rows[1].Box;
        Assert.Equal(2, box.Page);
        Assert.Equal(175 / Sheet.Width, box.Left, 0.01f);
        Assert.InRange(271 / Sheet.Height, box.Top, box.Bottom);
    }

    [Fact]
    public async Task The_part_of_a_picture_that_is_cropped_or_covered_is_not_read()
    {
        var picture = await extractor.PictureOfAsync(new Sheet().Rows([20], 20, 20, "Last year it was free.", "Dogs travel free.", "Cats travel free."), 200, 70);
        var sheet = Samples.Note()
            .Raw("q 100 522 200 44 re W n")
            .Picture(picture, 100, 200, 200, 70)
            .Raw("Q")
            .Shade(100, 248, 300, 270, grey: 1);

        Assert.Equal([Above, "Dogs travel free."], await extractor.OutlineAsync(sheet));
    }

    [Fact]
    public async Task A_scan_with_long_stamps_gives_both()
    {
        const string Head = "Received by the harbour office on 3 May 2031 and filed as number 4471 of that year";
        const string Foot = "Signed electronically, envelope 0000-1111-2222-3333";
        var sheet = new Sheet { Scan = await extractor.PictureOfAsync(new Sheet().Text(72, 300, Below), 612, 792) }.Text(72, 30, Head)
            .Text(72, 770, Foot);

        Assert.Equal([Head, Below, Foot], await extractor.OutlineAsync(sheet));
    }

    [Fact]
    public async Task A_repeated_picture_is_read_once_and_logos_and_icons_are_not()
    {
        var (fares, logo) =
            (await FaresAsync(), await extractor.PictureOfAsync(new Sheet().Text(10, 30, "Blue Line", 24), 130, 45));
        var sheets = Enumerable.Range(1, 3)
            .Select(page => new Sheet().Text(72, 150, $"Route {"ABC"[page - 1]} sails daily.")
            .Picture(fares, 100, 200 + page, 420, 120)
            .Picture(logo, 400, 500, 130, 45));
        var last = Samples.Note().Picture(logo, 72, 20, 140, 45).Picture(fares, 72, 300, 42, 12);

        var outline = await extractor.OutlineAsync([.. sheets, last]);

        Assert.Equal(
            ["Route A sails daily.", .. Fares, "Route B sails daily.", "Route C sails daily.", Above], outline);
    }

    [Fact]
    public async Task Titles_that_are_painted_through_masks_are_headings_on_each_page()
    {
        async Task<Sheet> PageAsync(string first, string second, string body) => new Sheet()
            .Stencil(await extractor.PictureOfAsync(new Sheet().Text(0, 18, first, 20), 64, 23), 72, 150, 64, 23)
            .Stencil(await extractor.PictureOfAsync(new Sheet().Text(0, 18, second, 20), 50, 23), 138, 150, 50, 23)
            .Text(72, 200, body);

        var outline = await extractor.OutlineAsync(
            await PageAsync("Winter", "times", Above), await PageAsync("Return", "fares", Below));

        Assert.Equal(["# Winter times", Above, "# Return fares", Below], outline);
    }

    [Fact]
    public async Task A_plain_patch_of_colour_gives_no_text_and_no_warning()
    {
        var black = await extractor.PictureOfAsync(new Sheet().Shade(0, 0, 200, 20, grey: 0), 200, 20);

        var result = await extractor.ExtractAsync(TestPdf.Of(Samples.Note().Stencil(black, 72, 300, 200, 20)));

        Assert.Equal([Above], Outline.Of(result));
        Assert.Empty(result.Summary.Warnings);
    }

    [Fact]
    public async Task A_photo_gives_no_text_and_no_warning()
    {
        var result = await extractor.ExtractAsync(
            TestPdf.Of(Samples.Note().Picture(Scans.Photo(400, 300), 72, 200, 200, 150)));

        Assert.Equal([Above], Outline.Of(result));
        Assert.Empty(result.Summary.Warnings);
    }

    [Fact]
    public async Task A_picture_in_another_script_is_named_in_a_warning()
    {
        var greek = new Sheet()
            .Text(20, 30, "xzy qxfp dlxz yqpf gxzl", 14, Font.Symbol)
            .Text(20, 55, "fyxq zldp xqyz pflx zqy", 14, Font.Symbol);

        var result = await extractor.ExtractAsync(
            TestPdf.Of(Samples.Note().Picture(await extractor.PictureOfAsync(greek, 220, 70), 72, 200, 220, 70)));

        Assert.Equal([Above], Outline.Of(result));
        Assert.StartsWith("On page 1, a picture is not fully read", Assert.Single(result.Summary.Warnings));
    }

    [Fact]
    public async Task With_pictures_off_a_warning_names_the_setting()
    {
        await using var off = await ExtractorHost.WithAsync(("ReadPictures", "false"));

        var result = await off.ExtractAsync(TestPdf.Of(Samples.Note().Picture(await FaresAsync(), 100, 200, 420, 120)));

        Assert.Equal([Above], Outline.Of(result));
        Assert.Contains("FabricRag:Extraction:ReadPictures", Assert.Single(result.Summary.Warnings));
    }

    [Fact]
    public async Task Photos_and_drawn_charts_are_passed_on_to_be_described_under_an_id_that_their_place_does_not_change()
    {
        await using var describing = await ExtractorHost.WithAsync(
            ("DescribePictures", "true"), ("MaxDescribedPictures", "2"));
        var photo = Scans.Photo(400, 300);
        var chart = Samples.Note().Shade(100, 300, 140, 400).Shade(180, 250, 220, 400).Shade(260, 200, 300, 400);

        var first = await describing.ExtractAsync(TestPdf.Of(
            Samples.Note().Picture(photo, 72, 200, 200, 150).Picture(await FaresAsync(), 100, 500, 420, 120), chart));
        var moved = await describing.ExtractAsync(
            TestPdf.Of(Samples.Note(Below).Picture(photo, 90.3f, 331.7f, 200, 150)));
        var covered = await describing.ExtractAsync(
            TestPdf.Of(Samples.Note().Picture(photo, 72, 200, 200, 150).Shade(90, 220, 150, 260, 0)));
        var many = await describing.ExtractAsync(TestPdf.Of(
            [.. Enumerable.Range(1, 3).Select(seed => Samples.Note().Picture(Scans.Photo(400, 300, seed), 72, 200, 200, 150))]));

        var pictures = PicturesIn(first);
        Assert.Equal([1, 2], pictures.Select(block => block.Page));
        Assert.Equal(200 / Sheet.Height, pictures[0].Boxes[0].Box.Top, 0.005f);
        Assert.Equal(400, SkiaSharp.SKBitmap.DecodeBounds(pictures[0].Picture.Jpeg.Span).Width);
        Assert.Equal(pictures[0].Picture.Id, Assert.Single(PicturesIn(moved)).Picture.Id);
        Assert.NotEqual(pictures[0].Picture.Id, Assert.Single(PicturesIn(covered)).Picture.Id);
        Assert.Equal(2, PicturesIn(many).Count);
        Assert.Contains("MaxDescribedPictures", Assert.Single(many.Summary.Warnings));
    }

    [Fact]
    public async Task A_picture_in_a_message_is_read()
    {
        var message = "From: pier@example.org\r\nSubject: Fares\r\nMIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=b\r\n\r\n"
            + $"--b\r\nContent-Type: text/html\r\n\r\n<p>{Above}</p><img src='cid:fares'><p>{Below}</p>\r\n"
            + "--b\r\nContent-Type: image/jpeg\r\nContent-ID: <fares>\r\nContent-Transfer-Encoding: base64\r\n\r\n"
            + $"{Convert.ToBase64String(await FaresAsync(), Base64FormattingOptions.InsertLineBreaks)}\r\n--b--\r\n";

        var result = await extractor.ExtractAsync(System.Text.Encoding.ASCII.GetBytes(message), "fares.eml");

        Assert.Equal([Above, .. Fares, Below], Outline.Of(result)[^5..]);
        Assert.DoesNotContain(result.Blocks, block => block.HasPage);
    }

    [Fact]
    public void A_table_that_is_pasted_as_a_metafile_is_read()
    {
        using var engine = new OcrEngine();
        var drawing = Scans.Metafile([.. Fares.Select(row => row.TrimStart('^'))]);

        var content = new EmbeddedPictureReader(engine, new()).Read(new(drawing, "fares.emf"));

        Assert.Equal(Fares, Outline.Of(new() { Blocks = { content.Blocks } }));
    }

    [Fact]
    public void A_drawing_that_cannot_be_decoded_is_named_once_and_an_icon_is_not()
    {
        using var engine = new OcrEngine();
        var reader = new EmbeddedPictureReader(engine, new());
        var drawing = new EmbeddedPicture("<svg/>"u8.ToArray(), "plan.svg") { Width = 300, Height = 200 };

        Assert.Null(reader.Read(drawing with { Width = 16, Height = 16 }).Warning);
        Assert.StartsWith("The picture plan.svg is not read.", reader.Read(drawing).Warning);
        Assert.Null(reader.Read(drawing).Warning);
    }

    private static List<Block> PicturesIn(ExtractResponse response) =>
        [.. response.Blocks.Where(block => block.Kind == BlockKind.PictureDescription)];

    private Task<byte[]> FaresAsync() => extractor.PictureOfAsync(Samples.Fares(), 420, 120);
}
