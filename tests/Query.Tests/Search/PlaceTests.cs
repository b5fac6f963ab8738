using FabricRag.Contracts.Stages;
using FabricRag.Query.Search;

namespace FabricRag.Query.Tests.Search;

public sealed class PlaceTests
{
    private readonly List<FindRequest> _further = [];
    private readonly FindRequest _request = new() { Model = new(), Viewer = new() { Principals = { "user:ann" } } };

    // Only the first search's one hit has a score: the rest have none of the query's words.
    private readonly List<Candidate> _document =
    [
        On(1, "Island ferries"),
        On(2, "Figure 3 shows the fares, and Table 2 the times.", keyword: 10),
        On(3, "Fig. 3: Fares by route"),
        On(4, "Figure 31. Fuel\nFigure 3.1 Wages"),
        On(5, "North pier | 7:00\nTABLE 2 Times of departure"),
        On(6, "Dogs travel free.", heading: "4.2 Pets"),
        On(7, "Knots and bends.", heading: "Appendix C: Ropes"),
        On(8, "Printed in Mariehamn."),
    ];

    [Theory]
    [InlineData("What colour is the line in figure 3?", 3)]
    [InlineData("fig 3b", 3)]
    [InlineData("Was zeigt Abbildung 3?", 3)]
    [InlineData("Explain Figure 3.1", 4)]
    [InlineData("How many rows has table 2?", 5)]
    [InlineData("Summarise section 4.2.", 6)]
    [InlineData("What is in Appendix C?", 7)]
    [InlineData("Who is named on page 6?", 6)]
    [InlineData("the date on p. 7", 7)]
    [InlineData("What is on page four?", 4)]
    [InlineData("What is on the fifth page?", 5)]
    [InlineData("What is on the cover?", 1)]
    [InlineData("Is the last page signed?", 8)]
    public async Task The_place_that_a_query_names_comes_first(string query, int page)
    {
        var best = (await RankAsync(query))[0];

        Assert.Equal(page, best.Chunk.Page);
        Assert.True(best.ShareOf("place") > 0);
    }

    [Theory]
    [InlineData("Compare pages 4 and 7", 4, 7)]
    [InlineData("from page 6 to page 8", 6, 7, 8)]
    [InlineData("Figures 3 and 31", 3, 4)]
    public async Task Several_places_come_before_the_rest(string query, params int[] pages) =>
        Assert.Equal(pages, (await RankAsync(query)).Take(pages.Length).Select(hit => hit.Chunk.Page).Order());

    [Theory]
    [InlineData("How many pages has the timetable?")]
    [InlineData("the sales figures 2031")]
    [InlineData("Is the table a good place?")]
    [InlineData("Does the plan cover pets?")]
    [InlineData("homepage 3 and Table Talk")]
    public async Task A_query_that_names_no_place_costs_no_second_search(string query)
    {
        Assert.Single(await RankAsync(query));
        Assert.Empty(_further);
    }

    [Fact]
    public async Task A_place_that_the_document_lacks_changes_nothing() =>
        Assert.Equal(0, Assert.Single(await RankAsync("Figure 9 on page 400")).ShareOf("place"));

    [Fact]
    public async Task A_page_that_the_best_hit_talks_about_is_no_place()
    {
        _document[1].Chunk.Text = "To hide the header on the first page, tick the box.";

        Assert.Equal(2, Assert.Single(await RankAsync("no header on the first page")).Chunk.Page);
    }

    [Fact]
    public async Task A_slide_is_found_by_its_number()
    {
        _document[5].Chunk.Location = new() { Slide = 12 };
        _document[5].Chunk.ClearPage();

        Assert.Equal("Dogs travel free.", (await RankAsync("slide 12"))[0].Chunk.Text);
    }

    [Fact]
    public async Task The_second_search_has_the_limits_of_the_first()
    {
        _request.Filter = new() { Tags = { "final" } };

        await RankAsync("page 3");

        var second = Assert.Single(_further);
        Assert.Equal(new() { Tags = { "final" }, Documents = { "a.pdf" } }, second.Filter);
        Assert.Equal(_request.Viewer, second.Viewer);
    }

    [Fact]
    public async Task A_document_that_is_replaced_between_the_searches_answers_from_one_version() =>
        Assert.Single(await RankAsync("page 3", meanwhile: () => _document[1].Chunk.Text = "New fares."));

    private static Candidate On(int page, string text, float keyword = 0, string? heading = null) => new()
    {
        Document = "a.pdf",
        Chunk = new() { Ordinal = page - 1, Page = page, Text = text, Headings = { heading is null ? [] : new[] { heading } } },
        KeywordScore = keyword,
    };

    private async Task<List<Contender>> RankAsync(string query, Action? meanwhile = null)
    {
        _request.Text = query;
        FindResponse found = new() { Candidates = { _document[1].Clone() } };
        var ranking = new HybridRanking(new(), request =>
        {
            meanwhile?.Invoke();
            _further.Add(request);
            return Task.FromResult(new FindResponse { Candidates = { _document } });
        });
        return [.. Contender.Order(await ranking.RankAsync(_request, found, new(query, found)))];
    }
}
