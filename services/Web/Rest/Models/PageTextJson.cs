using System.ComponentModel;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

internal sealed record PageTextJson([property: Description("In reading order.")] IReadOnlyList<PrintedLineJson> Lines);

internal sealed record PrintedLineJson(
    [property: Description("How far the line is turned clockwise: 0, 90, 180 or 270.")] int Degrees,
    [property: Description("A line that OCR read is one item.")] IReadOnlyList<PrintedWordJson> Words)
{
    public static PrintedLineJson From(PrintedLine line) => new(line.Degrees, [.. line.Words.Select(PrintedWordJson.From)]);
}

[Description("A word and its box, in fractions of the page from the top left.")]
internal sealed record PrintedWordJson(string Text, float Left, float Top, float Right, float Bottom)
{
    public static PrintedWordJson From(PrintedWord word) =>
        new(word.Text, word.Box.Left, word.Box.Top, word.Box.Right, word.Box.Bottom);
}
