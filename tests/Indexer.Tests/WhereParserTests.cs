using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;

namespace FabricRag.Indexer.Tests;

public sealed class WhereParserTests
{
    [Theory]
    [InlineData("year = 2024", 6, "Write eq for =")]
    [InlineData("year>=2024", 5, "Write ge for >=")]
    [InlineData("a eq 1 && b eq 2", 8, "Write and for &&")]
    [InlineData("team eq hr", 9, "Text goes in single quotes")]
    [InlineData("team eq \"hr\"", 9, "Text goes in single quotes")]
    [InlineData("team eq 'hr", 9, "never closed")]
    [InlineData("name eq 'O'Brien'", 17, "write ' as ''")]
    [InlineData("unit price gt 5", 6, "goes in double quotes")]
    [InlineData("year", 5, "but found the end")]
    [InlineData("year ge", 8, "a value after 'ge'")]
    [InlineData("year ge and a eq 1", 9, "a value after 'ge'")]
    [InlineData("a eq 1 and", 11, "expected a comparison")]
    [InlineData("a eq 1 b eq 2", 8, "expected 'and' or 'or'")]
    [InlineData("a eq 1 and (b eq 2", 12, "never closed")]
    [InlineData("a eq 1) or (b eq 2", 7, "never opened")]
    [InlineData("()", 2, "expected a comparison")]
    [InlineData("day eq 2024-02-30", 8, "neither a number nor a date")]
    [InlineData("size gt 1e999", 9, "neither a number nor a date")]
    [InlineData("a gt null", 6, "only with eq or ne")]
    [InlineData("a le true", 6, "only with eq or ne")]
    [InlineData("'team' eq 'hr'", 1, "put it in double quotes")]
    [InlineData("\"\" eq 1", 1, "cannot be empty")]
    [InlineData("search.in(team, 'a')", 1, "no functions")]
    [InlineData("tags/any(t: t eq 'a')", 1, "no functions or paths")]
    public void A_bad_filter_names_its_fault_and_position(string where, int position, string fault)
    {
        var message = Assert.Throws<FormatException>(() => WhereParser.Parse(where)).Message;

        Assert.Contains($"at character {position}:", message);
        Assert.Contains(fault, message);
    }

    [Theory]
    [InlineData("(", 5000, "nested 20 deep")]
    [InlineData("not ", 2000, "nested 20 deep")]
    [InlineData("a eq 1 or ", 100, "100 comparisons")]
    [InlineData(" ", 10_000, "10000 characters")]
    public void A_filter_that_is_too_large_is_refused(string piece, int times, string fault)
    {
        var where = string.Concat(Enumerable.Repeat(piece, times)) + "a eq 1";

        Assert.Contains(fault, Assert.Throws<FormatException>(() => WhereParser.Parse(where)).Message);
    }

    [Fact]
    public void The_deepest_filter_can_travel_to_the_index()
    {
        var where = string.Concat(Enumerable.Repeat("a eq 1 or b eq 1 and (", 20)) + "c ne 2024-01-01" + new string(')', 20);
        FindRequest request = new() { Condition = WhereParser.Parse(where) };

        Assert.Equal(request, FindRequest.Parser.ParseFrom(Google.Protobuf.MessageExtensions.ToByteArray(request)));
    }

    [Fact]
    public void Any_text_is_parsed_or_refused()
    {
        string[] pieces = ["a", "eq", "gt", "not", "and", "or", "(", ")", "'", "\"", "1", "-", "null", "2024-01-01", " ", " ", "=", "😀", "\0"];
        var random = new Random(15);
        var parsed = 0;
        for (var i = 0; i < 3000; i++)
        {
            var where = (i % 2 == 0 ? "a eq " : "") + string.Concat(random.GetItems(pieces, random.Next(1, 8)));
            var error = Record.Exception(() => WhereParser.Parse(where));
            Assert.True(error is null || error.Message.StartsWith("The filter is not valid", StringComparison.Ordinal), where);
            parsed += error is null ? 1 : 0;
        }

        Assert.InRange(parsed, 10, 2990);
    }

    [Theory]
    [InlineData("007", 7.0)]
    [InlineData("-1.5e3", -1500.0)]
    [InlineData("1,200.50", 1200.5)]
    [InlineData("$5", 5.0)]
    [InlineData("5 €", 5.0)]
    [InlineData("12.5%", 12.5)]
    [InlineData("($1,300)", -1300.0)]
    [InlineData("(5", null)]
    [InlineData("1,5", null)]
    [InlineData("1.2.3", null)]
    [InlineData("NaN", null)]
    [InlineData("5 apples", null)]
    public void A_number_is_read_as_a_spreadsheet_shows_it(string text, double? number) =>
        Assert.Equal(number, AttributeValue.Of(text).Number);

    [Theory]
    [InlineData("1970-01-02", 86_400_000L)]
    [InlineData("1970-01-01 1:00", 3_600_000L)]
    [InlineData("1970-01-01T00:00:01", 1000L)]
    [InlineData("1970-01-01T00:00:01.5Z", 1500L)]
    [InlineData("1970-01-01T00:00:00-01:00", 3_600_000L)]
    [InlineData("01/02/1970", null)]
    [InlineData("1970", null)]
    public void A_date_is_read_in_iso_order_and_in_utc(string text, long? time) => Assert.Equal(time, AttributeValue.Of(text).Time);
}
