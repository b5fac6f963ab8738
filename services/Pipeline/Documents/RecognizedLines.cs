namespace FabricRag.Pipeline.Documents;

/// <summary>The lines of a page that OCR read when it was ingested, and that its text layer therefore lacks.</summary>
internal static class RecognizedLines
{
    public static IEnumerable<PrintedLine> Of(IEnumerable<Block> blocks, int page, List<PrintedLine> textLayer)
    {
        var printed = textLayer.SelectMany(line => line.Words).Select(word => word.Box).ToList();
        return blocks
            .Where(block => block.Kind != BlockKind.PictureDescription)
            .SelectMany(Runs)
            .Where(run => run.Box?.Page == page && !string.IsNullOrWhiteSpace(run.Text))
            .Where(run => !printed.Exists(word => HoldsMiddleOf(run.Box, word)))
            .Distinct()
            .Select(run => new PrintedLine { Words = { run } });
    }

    private static IEnumerable<PrintedWord> Runs(Block block)
    {
        foreach (var line in block.Boxes.Where(line => line.Start + line.Length <= block.Text.Length))
        {
            // A list item's first box holds its marker too.
            var marker = block.Kind == BlockKind.ListItem && line.Start == 0 ? $"{MarkerOf(block)} " : "";
            var text = block.Text.Substring(line.Start, line.Length);
            yield return new() { Text = marker + text, Box = line.Box };
        }

        foreach (var row in block.Table?.Rows ?? [])
        {
            yield return new() { Text = string.Join(' ', row.Cells), Box = row.Box };
        }
    }

    private static string MarkerOf(Block item) => item.Marker.Length > 0 ? item.Marker : "•";

    private static bool HoldsMiddleOf(Box area, Box word)
    {
        var (x, y) = ((word.Left + word.Right) / 2, (word.Top + word.Bottom) / 2);
        return x >= area.Left && x <= area.Right && y >= area.Top && y <= area.Bottom;
    }
}
