using FabricRag.Web.Ui.Content;
using FabricRag.Web.Ui.Viewer;

namespace FabricRag.Web.Tests;

public sealed class ViewerTests
{
    private static readonly Chunk Prices = new()
    {
        Text = "Plan | Price\nRide | 2\nDay | 9",
        Boxes = { Line(0, 12, 0.1f), Line(13, 8, 0.2f), Line(22, 7, 0.3f) },
    };

    [Fact]
    public void A_link_holds_no_text_and_gives_back_the_quote_with_its_lines()
    {
        var link = new PassageLink("hr", "prices & more.pdf", 1).To(Prices, "Plan | Price\nDay | 9");

        var passage = Passage.Of(link, Prices);

        Assert.DoesNotContain("Day", link.Permalink, StringComparison.Ordinal);
        Assert.Equal("Plan | Price\nDay | 9", passage.Quote);
        Assert.Equal([0.1f, 0.3f], passage.Boxes.Select(box => box.Top));
    }

    [Theory]
    [InlineData("0-4.2-6", "Plan")]
    [InlineData("5-2.x-y.-1-4.0-999.99999999999-1", null)]
    public void What_is_wrong_in_a_links_marks_is_left_out(string marks, string? quote) =>
        Assert.Equal(quote, Passage.Of(new PassageLink("hr", "a.pdf", 1) { Marks = marks }, Prices).Quote);

    [Fact]
    public void A_phrase_is_found_in_any_case_over_a_line_break_and_as_plain_text()
    {
        var block = new Block { Page = 1, Text = "(a) b, (A) B and (a)\nb", Boxes = { Line(0, 16, 0.1f), Line(17, 3, 0.2f) } };

        var found = Finder.In(block, " (a)  b").Select(each => (each.Line!.Top, each.Earlier));

        Assert.Equal([(0.1f, 0), (0.1f, 1), (0.2f, 0)], found);
    }

    [Theory]
    [InlineData("Un CAFÉ noir", "cafe", "CAFÉ")]
    [InlineData("un cafe noir", "café n", "cafe n")]
    [InlineData("é re\u0301sume\u0301.", "résume\u0301", "re\u0301sume\u0301")]
    [InlineData("η οδός", "οδος", "οδός")]
    [InlineData("かき がき", "がき", "がき")]
    [InlineData("a 🚲 b", "🚲", "🚲")]
    public void A_phrase_is_found_whatever_its_accents(string text, string phrase, string found) =>
        Assert.Equal(found, text[Assert.Single(Marks.OfPhrase(text, phrase))]);

    [Fact]
    public void A_match_in_a_table_is_on_the_page_of_its_row()
    {
        var block = new Block { Page = 1, Table = new() { Rows = { new TableRow { Cells = { "Day", "9" }, Box = new() { Page = 2 } } } } };

        Assert.Equal(2, Assert.Single(Finder.In(block, "day 9")).Position);
    }

    [Fact]
    public async Task A_heading_is_found_once_though_each_chunk_under_it_repeats_it()
    {
        Chunk[] chunks = [new() { Headings = { "Leave" }, Text = "Ask." }, new() { Ordinal = 1, Headings = { "Leave" }, Text = "Unpaid leave" }];

        var found = await Finder.In(chunks.ToAsyncEnumerable(), "leave").ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal([new Found("leave", 0), new Found("leave", 1) { Mark = 7..12 }], found);
    }

    private static TextBox Line(int start, int length, float top) =>
        new() { Start = start, Length = length, Box = new() { Page = 1, Top = top } };
}
