using FabricRag.Pipeline.Documents;

namespace FabricRag.Pipeline.Tests;

public sealed class RecognizedLineTests
{
    [Fact]
    public void A_page_gains_the_lines_that_its_text_layer_lacks_and_no_others()
    {
        var row = new TableRow { Cells = { "Day", "9" }, Box = At(1, 0.4f) };
        Block[] blocks =
        [
            Line("Printed", At(1, 0.1f)),
            new(Line("Scanned", At(1, 0.2f))) { Kind = BlockKind.ListItem, Marker = "2." },
            new(Line("What a model saw", At(1, 0.3f))) { Kind = BlockKind.PictureDescription },
            new() { Table = new() { Rows = { row } } },
            Line("Overleaf", At(2, 0.5f)),
        ];
        var printed = new PrintedLine { Words = { new PrintedWord { Text = "Printed", Box = At(1, 0.1f) } } };

        var lines = RecognizedLines.Of(blocks, 1, [printed]);

        Assert.Equal(["2. Scanned", "Day 9"], lines.Select(line => Assert.Single(line.Words).Text));
    }

    private static Box At(int page, float top) => new() { Page = page, Top = top, Right = 1, Bottom = top + 0.05f };

    private static Block Line(string text, Box box) => new() { Text = text, Boxes = { new TextBox { Length = text.Length, Box = box } } };
}
