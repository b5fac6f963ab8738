using Google.Protobuf;
using Grpc.Core;

namespace FabricRag.Extractor.Tests;

public sealed class PageTextTests(ExtractorHost extractor)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Each_cell_of_a_table_is_where_it_is_printed()
    {
        var pdf = TestPdf.Of(new Sheet().Rows([72, 306], 100, 14, "Pass|Price", "Day|9", "Week|30"));

        var lines = await ReadAsync(pdf, 1);

        Assert.Equal(["Pass Price", "Day 9", "Week 30"], lines.Select(TextOf));
        Assert.All(lines, line => Assert.Equal(306 / Sheet.Width, line.Words[1].Box.Left, 0.003));
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(90, 0, 90)]
    [InlineData(90, 90, 0)]
    [InlineData(0, 90, 270)]
    public async Task A_line_says_how_it_is_turned_on_the_displayed_page(int pageRotation, int textRotation, int degrees)
    {
        var pdf = TestPdf.Of(new Sheet { Rotate = pageRotation }.Text(250, 300, "North pier", degrees: textRotation));

        var line = Assert.Single(await ReadAsync(pdf, 1));

        Assert.Equal(("North pier", degrees), (TextOf(line), line.Degrees));
    }

    [Fact]
    public async Task A_picture_has_no_text_layer_and_a_missing_page_is_refused()
    {
        var pdf = TestPdf.Of(new Sheet().Text(72, 100, "North pier"));

        Assert.Empty(await ReadAsync(await extractor.RenderAsync(pdf, width: 200), 1));
        var error = await Assert.ThrowsAsync<RpcException>(() => ReadAsync(pdf, 2));
        Assert.Equal("There is no page 2: the last is 1.", error.Status.Detail);
    }

    private static string TextOf(PrintedLine line) => string.Join(' ', line.Words.Select(word => word.Text));

    private async Task<List<PrintedLine>> ReadAsync(byte[] file, int page)
    {
        using var call = extractor.Client.ReadTextLayer(cancellationToken: Token);
        await call.SendAllAsync([new() { Header = new() { Page = page } }, new() { Data = ByteString.CopyFrom(file) }]);
        return await call.ResponseStream.ReadAllAsync(Token).SelectMany(reply => reply.Lines).ToListAsync(Token);
    }
}
