using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Query.Search;

namespace FabricRag.Query.Tests.Search;

public sealed class HybridRankingTests
{
    private readonly List<FindRequest> _further = [];
    private readonly FindRequest _request = new() { Model = new() { EnglishOnly = true }, Viewer = new() { Principals = { "user:ann" } } };

    [Theory]
    [InlineData("What was Bluelake's revenue in FY2022?", "reports/BLUELAKE_2022.pdf")]
    [InlineData("blue lake revenue 2021", "reports/BLUELAKE_2021.pdf")]
    [InlineData("Revenue of Acme in Q2", "ACMEHOLDINGS_2022Q2.pdf")]
    [InlineData("revenue in the forecast", "forecasts.xlsx")]
    [InlineData("年度预算的收入", "年度预算.txt")]
    [InlineData("revenue of the car", "misc.txt")]
    public async Task The_document_that_a_query_names_comes_first(string query, string expected)
    {
        string[] names = ["reports/BLUELAKE_2021.pdf", "reports/BLUELAKE_2022.pdf", "ACMEHOLDINGS_2022Q1.pdf", "ACMEHOLDINGS_2022Q2.pdf", "forecasts.xlsx", "年度预算.txt", "carpets.txt"];

        var hits = await RankAsync(query, [.. names.Select((name, i) => Found(name, $"Revenue rose by {i}.", keyword: 8)), Found("misc.txt", "Revenue.", keyword: 10)]);

        Assert.Equal(expected, hits[0].Document);
    }

    [Fact]
    public async Task A_named_document_is_searched_for_the_rest_of_the_query_under_the_same_limits()
    {
        _request.Filter = new() { Tags = { "final" }, Documents = { "acme.pdf", "other.pdf" } };

        await RankAsync("Acme revenue", Found("acme.pdf", "Acme grew."), Found("other.pdf", "Revenue fell."));

        var second = Assert.Single(_further);
        Assert.Equal("revenue", second.Text.Trim());
        Assert.Equal(new() { Tags = { "final" }, Documents = { "acme.pdf" } }, second.Filter);
        Assert.Equal(_request.Viewer, second.Viewer);
    }

    [Fact]
    public async Task A_word_that_other_documents_use_freely_does_not_name_one()
    {
        var hits = await RankAsync(
            "support for bicycles",
            [Found("support.pdf", "Call us.", keyword: 3), .. Enumerable.Range(0, 6).Select(i => Found("guide.pdf", $"We support bicycles on deck {i}.", keyword: 10))]);

        Assert.Equal("guide.pdf", hits[0].Document);
        Assert.Empty(_further);
    }

    [Fact]
    public async Task A_heading_that_the_query_spells_out_wins()
    {
        var (spelt, partly) = (Found("a.pdf", "Two.", keyword: 9), Found("a.pdf", "One.", keyword: 10));
        spelt.Chunk.Headings.Add("Lost and found property");
        partly.Chunk.Headings.Add("Property of the company and its staff");

        Assert.Equal("Two.", (await RankAsync("where does lost or found property go", partly, spelt))[0].Chunk.Text);
    }

    [Fact]
    public async Task Words_side_by_side_beat_the_same_words_apart()
    {
        var hits = await RankAsync("right of recovery", Found("a.txt", "Recovery starts at the right time.", keyword: 10), Found("b.txt", "We keep a right of recovery.", keyword: 9));

        Assert.Equal("b.txt", hits[0].Document);
        Assert.Equal("has \"right of recovery\"", hits[0].Explanation.Single(part => part.Signal == "phrase").Detail);
    }

    [Theory]
    [InlineData("fares in 2031", "Fares | 12")]
    [InlineData("why fares rose", "Fares are reviewed.")]
    public async Task A_table_of_figures_is_favoured_only_for_a_query_with_a_number(string query, string expected)
    {
        var table = Found("a.txt", "Fares | 12", keyword: 9);
        table.Chunk.Parts.Add(new ChunkPart { Kind = BlockKind.Table, Length = table.Chunk.Text.Length });

        Assert.Equal(expected, (await RankAsync(query, Found("a.txt", "Fares are reviewed.", keyword: 10), table))[0].Chunk.Text);
    }

    [Fact]
    public async Task A_scrap_loses_to_a_passage_that_matches_nearly_as_well()
    {
        var passage = string.Join(' ', Enumerable.Repeat("Fares rise in spring.", 40));

        Assert.Equal(passage, (await RankAsync("fares", Found("a.txt", "Fares", keyword: 10), Found("a.txt", passage, keyword: 9)))[0].Chunk.Text);
    }

    [Fact]
    public async Task A_repeated_page_or_text_steps_back_and_is_not_lost()
    {
        var hits = await RankAsync(
            "fares", Found("a.pdf", "Best", 10, page: 1), Found("a.pdf", "Same page", 9.9f, page: 1), Found("copy.pdf", "Best", 9.8f, page: 1), Found("a.pdf", "Other", 9, page: 2));

        Assert.Equal(["Best", "Other", "Same page", "Best"], hits.Select(hit => hit.Chunk.Text));
    }

    [Theory]
    [InlineData("en", true, "near")]
    [InlineData("es", true, "words")]
    [InlineData("es", false, "near")]
    public async Task An_English_model_is_trusted_less_in_other_languages(string language, bool englishOnly, string expected)
    {
        _request.Model.EnglishOnly = englishOnly;
        Candidate[] found = [Found("a.txt", "words", keyword: 10, cosine: 0.3f), Found("a.txt", "near", keyword: 6, cosine: 0.7f)];
        Array.ForEach(found, candidate => candidate.Chunk.Language = language);

        Assert.Equal(expected, (await RankAsync("precio", found))[0].Chunk.Text);
    }

    [Fact]
    public async Task A_model_server_whose_cosines_crowd_together_still_counts()
    {
        _request.Model = new() { Remote = true };

        Assert.Equal("near", (await RankAsync("price", Found("a.txt", "words", 10, cosine: 0.74f), Found("a.txt", "near", 5, cosine: 0.85f)))[0].Chunk.Text);
    }

    [Fact]
    public async Task A_providers_reranker_leads_and_single_scores_are_enough()
    {
        Candidate Only(string text) => new() { Document = "a.txt", Chunk = new() { Text = text } };

        var hits = await RankAsync("price", new(Only("words")) { KeywordScore = 9, RerankerScore = 1 }, new(Only("near")) { Similarity = 0.8f }, new(Only("read")) { RerankerScore = 3 });

        Assert.Equal(["read", "words", "near"], hits.Select(hit => hit.Chunk.Text));
        Assert.Equal([false, false, true], hits.Select(hit => hit.HasDistance));
    }

    [Theory]
    [InlineData("anything")]
    [InlineData("the of ?")]
    [InlineData("\0 \U0001F600 ١٢٣ İ")]
    public async Task Odd_queries_and_no_candidates_are_no_error(string query)
    {
        Assert.Empty(await RankAsync(query));
        Assert.True(double.IsFinite(Assert.Single(await RankAsync(query, Found("İ/\U0001F600.txt", "Text.", keyword: 0))).Score));
    }

    private static Candidate Found(string document, string text, float keyword = 1, float cosine = 0.5f, int? page = null) => new()
    {
        Document = document,
        Chunk = page is null ? new() { Text = text } : new() { Text = text, Page = page.Value },
        KeywordScore = keyword,
        Similarity = cosine,
    };

    private async Task<List<Hit>> RankAsync(string query, params Candidate[] candidates)
    {
        _request.Text = query;
        FindResponse found = new() { Candidates = { candidates } };
        var ranking = new HybridRanking(new(), request =>
        {
            _further.Add(request);
            return Task.FromResult(new FindResponse { Candidates = { found.Clone().Candidates.Where(candidate => request.Filter.Documents.Contains(candidate.Document)) } });
        });
        return [.. Contender.Order(await ranking.RankAsync(_request, found, new(query, found))).Select(contender => contender.ToHit("default", explain: true))];
    }
}
