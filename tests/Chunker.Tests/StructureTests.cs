using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Tokens;
using static FabricRag.Chunker.Tests.Blocks;

namespace FabricRag.Chunker.Tests;

public sealed class StructureTests
{
    [Fact]
    public void Headings_become_the_path_and_the_context()
    {
        var chunks = Split(Heading("Tickets"), Heading("Refunds", 2), Paragraph("Ask at the desk."), Heading("Pets", 2), Paragraph("Dogs are welcome."));

        Assert.Equal(["Ask at the desk.", "Dogs are welcome."], chunks.Select(chunk => chunk.Text));
        Assert.Equal(["Tickets", "Pets"], chunks[1].Headings);
        Assert.Equal("guides ferry times > Island ferries > Tickets > Pets", chunks[1].Context);
        Assert.Equal([(0, "en"), (1, "en")], chunks.Select(chunk => (chunk.Ordinal, chunk.Language)));
    }

    [Fact]
    public void A_picture_s_description_is_a_chunk_of_its_own_and_says_so()
    {
        var description = new Block(Paragraph("A ferry at a pier.")) { Kind = BlockKind.PictureDescription };

        var chunks = Split(Paragraph("Ask at the desk."), description, Item("Dogs are welcome."));

        Assert.Equal([false, true, false], chunks.Select(chunk => chunk.Location is { DescribedPicture: true }));
        Assert.Equal("A ferry at a pier.", chunks[1].Text);
    }

    [Fact]
    public void A_row_repeats_the_merged_cells_that_cover_it_and_its_group()
    {
        var fees = Table("", [["Region", "Boat", "Fee"], ["North", "Dinghy", "12"], ["", "Yacht", "45"]]);
        fees.Table.Rows[2].Merged[0] = "North";
        fees.Table.Rows[2].Group = "Summer";

        Assert.Equal("Region | Boat | Fee\nNorth | Dinghy | 12\nSummer: North | Yacht | 45", Assert.Single(Split(fees)).Text);
    }

    [Fact]
    public void A_chunk_of_a_transcript_knows_when_each_of_its_parts_is_spoken()
    {
        static Block Said(double start, double end) =>
            new() { Kind = BlockKind.Paragraph, Text = "Ann: Yes.", Location = new() { StartSeconds = start, EndSeconds = end } };

        var chunk = Assert.Single(Split(Said(1.5, 4), Said(60, 62)));

        Assert.Equal(new Location { StartSeconds = 1.5, EndSeconds = 62 }, chunk.Location);
        Assert.Equal([(1.5, 4), (60, 62)], chunk.Parts.Select(part => (part.StartSeconds, part.EndSeconds)));
    }

    [Fact]
    public void A_heading_with_nothing_under_it_is_kept_as_text()
    {
        Block[] blocks = [Heading("Closed in winter"), Heading("Summer"), Paragraph("Open")];
        Array.ForEach(blocks, block => block.ClearPage());

        Assert.Equal(["Closed in winter", "Open"], Split(blocks).Select(chunk => chunk.Text));
    }

    [Fact]
    public void A_cover_that_has_only_headings_gets_a_chunk_and_a_heading_at_the_foot_of_a_page_does_not()
    {
        Block[] blocks =
            [Heading("Ferries"), Heading("A guide"), Heading("Fares", 2), Paragraph("Twelve."), Heading("Pets", 2), Paragraph("Yes.")];
        foreach (var (block, page) in blocks.Zip([1, 1, 2, 2, 2, 3]))
        {
            block.Page = page;
        }

        Assert.Equal([(1, "A guide"), (2, "Twelve."), (3, "Yes.")], Split(blocks).Select(chunk => (chunk.Page, chunk.Text)));
    }

    [Fact]
    public void Headings_in_a_row_on_a_page_are_one_title()
    {
        var chunks = Split(Heading("Fares"), Heading("From April"), Paragraph("Twelve."), Heading("Pets"), Paragraph("Welcome."));

        Assert.Equal([["Fares", "From April"], ["Pets"]], chunks.Select(chunk => chunk.Headings.ToArray()));
    }

    [Fact]
    public void The_context_leaves_out_a_serial_number_and_far_headings()
    {
        var header = Header(512, Tokenizer.WordPiece);
        header.Title = "0004-18-0069";

        var chunk = Split(header, Heading("One"), Heading("Two", 2), Heading("Three", 3), Heading("Four", 4), Paragraph("Text.")).Single();

        Assert.Equal("guides ferry times > Two > Three > Four", chunk.Context);
    }

    [Fact]
    public void A_tables_figures_are_indexed_but_not_embedded()
    {
        var chunk = Split(Table("Fares", [["Route", "2031", "Note"], ["7", "$12.50", "By night"]])).Single();

        Assert.EndsWith("Fares\nRoute | 2031 | Note\n7 | By night", chunk.EmbeddingText(), StringComparison.Ordinal);
        Assert.Contains("$12.50", chunk.KeywordText(), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Pitfall", "A fact at the top of page 2")]
    public void A_section_is_cut_at_a_page_break()
    {
        var chunks = Split(Heading("Contact"), Paragraph("Write to us."), Paragraph("Or call 555 0100.", page: 2));

        Assert.Equal((2, "Or call 555 0100.", "Contact"), (chunks[1].Page, chunks[1].Text, chunks[1].Headings.Single()));
    }

    [Fact]
    public void A_short_list_stays_with_its_lead_in()
    {
        var chunks = Split(Paragraph(Prose(21)), Paragraph("To book:"), Item(Prose(2), "1."), Item(Prose(2), "2."), Item("Pay."));

        Assert.Equal($"To book:\n1. {Prose(2)}\n2. {Prose(2)}\n- Pay.", chunks[^1].Text);
    }

    [Fact]
    public void A_list_keeps_the_last_sentence_of_a_long_lead_in() =>
        Assert.EndsWith("Do this:\n1. Wait.\n2. Board.", Split(Paragraph(Prose(90) + " Do this:"), Item("Wait.", "1."), Item("Board.", "2."))[^1].Text, StringComparison.Ordinal);

    [Fact]
    public void An_abstract_stays_whole_with_its_title() => Assert.Single(Split(Paragraph("On ferries."), Paragraph(Prose(40))));

    [Fact]
    public void A_long_paragraph_is_cut_evenly_between_sentences()
    {
        var chunks = Split(Paragraph(Prose(70)));

        Assert.Equal(Prose(70), string.Join(' ', chunks.Select(chunk => chunk.Text)));
        Assert.All(chunks, chunk => Assert.EndsWith("dawn.", chunk.Text, StringComparison.Ordinal));
        Assert.True(chunks.Min(chunk => chunk.Text.Length) * 2 > chunks.Max(chunk => chunk.Text.Length));
    }

    [Fact]
    [Trait("Pitfall", "A 100-row table")]
    public void Each_chunk_of_a_table_has_the_caption_and_the_header()
    {
        var table = Table("Fares", Enumerable.Range(1, 100).Select(i => new[] { $"Route {i}", $"{i}.50" }).Prepend(["Route", "Price"]));
        table.Location = new() { Sheet = "2031" };

        var chunks = Split(table);

        Assert.All(chunks, chunk => Assert.StartsWith("Fares\nRoute | Price\nRoute ", chunk.Text, StringComparison.Ordinal));
        var found = Assert.Single(chunks, chunk => chunk.Text.Contains("Route 90 | 90.50", StringComparison.Ordinal));
        Assert.Equal([true, true, false], found.Parts.Take(3).Select(part => part.TableHeader));
        Assert.Equal("2031", found.Location.Sheet);
        Assert.InRange(91, found.Location.FirstRow, found.Location.LastRow);
        Assert.Equal(Enumerable.Range(2, 100), chunks.SelectMany(chunk => Enumerable.Range(chunk.Location.FirstRow, chunk.Location.LastRow - chunk.Location.FirstRow + 1)));
    }

    [Fact]
    public void The_rows_on_a_tables_second_page_cite_that_page()
    {
        var table = Table("", [["Route", "Price"], ["North", "4"], ["South", "5"]]);
        foreach (var (row, page) in table.Table.Rows.Zip([1, 1, 2]))
        {
            row.Box = new() { Page = page };
        }

        Assert.Equal([(1, "Route | Price\nNorth | 4"), (2, "Route | Price\nSouth | 5")], Split(table).Select(chunk => (chunk.Page, chunk.Text)));
    }

    [Fact]
    public void A_row_too_wide_for_a_chunk_names_the_column_of_each_cell()
    {
        var columns = Enumerable.Range(0, 300).ToList();

        var chunks = Split(Table("Survey", [[.. columns.Select(i => $"Question {i}")], [.. columns.Select(i => $"Reply {i}")]]));

        var found = Assert.Single(chunks, chunk => chunk.Text.Contains("Question 250: Reply 250", StringComparison.Ordinal));
        Assert.StartsWith("Survey\nQuestion 0: Reply 0\n", found.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Boxes_follow_their_text()
    {
        var item = Item("Pay at the desk.", "1.");
        item.Boxes.Add(new TextBox { Start = 4, Length = 12, Box = new() { Page = 1, Top = 0.5f } });

        var chunk = Split(Paragraph("To book:"), item).Single();

        Assert.Equal(("at the desk.", 0.5f), (chunk.Text.Substring(chunk.Boxes[0].Start, chunk.Boxes[0].Length), chunk.Boxes[0].Box.Top));
    }

    [Theory]
    [InlineData(Tokenizer.WordPiece)]
    [InlineData(Tokenizer.Cl100K)]
    [Trait("Pitfall", "3,000 Han characters with no spaces")]
    public void Text_without_spaces_is_cut_to_fit(Tokenizer tokenizer)
    {
        var text = string.Concat(Enumerable.Repeat("渡轮九点出发", 500));

        var chunks = Split(Header(256, tokenizer), Paragraph(text));

        Assert.Equal(text, Visible(chunks.Select(chunk => chunk.Text)));
        Assert.All(chunks, chunk => Assert.InRange(TokenCounters.For(tokenizer).Count(chunk.EmbeddingText()), 1, 254));
        Assert.Equal("zh", chunks[0].Language);
    }

    [Fact]
    public void One_endless_word_does_not_make_an_endless_chunk() =>
        Assert.All(Split(Paragraph(new string('a', 500_000))), chunk => Assert.InRange(chunk.Text.Length, 1, 5200));

    [Fact]
    [Trait("Pitfall", "A blank page")]
    public void Blank_blocks_give_no_chunk() => Assert.Empty(Split(Paragraph(" \n"), Heading(""), Table("", [["", " "], [""]])));
}
