using FabricRag.Indexer.AzureSearch;
using FabricRag.Testing.Azure;

namespace FabricRag.Indexer.Tests;

public sealed partial class AzureSearchTests
{
    [Fact]
    public async Task An_index_without_filter_fields_is_left_alone_until_a_filter_needs_them()
    {
        await PutEarlierRowsAsync();
        var batches = Batches.Count();

        Assert.Equal(3, (await FindAsync(ByWords("walnut"))).Count);
        Assert.Single(await ScanAsync(new() { Fields = { ["Score"] = "10" } }));
        Assert.Equal(batches, Batches.Count());

        Assert.Equal(["good walnut", "walnut notes"], await TextsWhereAsync("not (score lt 5)"));
        Assert.Equal(["shop/reviews.csv"], await DocumentsAsync(new(ByVector(0)) { Filter = new() { Folders = { "shop" } } }));
    }

    [Fact]
    public async Task A_scan_of_a_folder_upgrades_an_index_too()
    {
        await PutEarlierRowsAsync();

        Assert.Equal(2, (await ScanAsync(new() { Folders = { "shop" } })).Count);
    }

    [Fact]
    public async Task Earlier_chunks_are_filtered_along_with_those_that_were_written_since()
    {
        await PutEarlierRowsAsync();

        await PutAsync(new(Header("new.txt")) { Metadata = { ["score"] = "7" } }, Piece("new walnut"));

        Assert.Equal(["good walnut", "new walnut"], await TextsWhereAsync("score ge 5"));
    }

    [Fact]
    public async Task An_upgrade_that_fails_gives_no_result_and_goes_on_with_the_next_search()
    {
        await PutEarlierRowsAsync();
        _server.FailAction = action => action.Items(Schema.Attributes).Any(attribute => attribute.Number("number") == 10) ? 503 : null;

        await FailsAsync(ErrorKind.Unavailable, () => TextsWhereAsync("score ne 10"));

        _server.FailAction = _ => null;
        Assert.Equal(["poor walnut", "walnut notes"], await TextsWhereAsync("score ne 10"));
    }

    [Fact]
    public async Task A_long_upgrade_is_reported_and_never_gives_part_of_a_result()
    {
        await PutEarlierRowsAsync();
        _server.Lag = TimeSpan.FromHours(1);
        _server.FailAction = _ =>
        {
            _clock.Elapsed = TimeSpan.FromMinutes(1);
            return null;
        };

        var error = await FailsAsync(ErrorKind.Unavailable, () => TextsWhereAsync("score ne 10"));

        Assert.Contains("being prepared for filters", error.Message);
        Assert.Equal(3, (await FindAsync(ByWords("walnut"))).Count);
    }

    [Fact]
    public async Task An_upgrade_only_merges_and_passes_over_a_chunk_that_is_gone()
    {
        await PutEarlierRowsAsync();
        var deleted = _server.Stored().Single(entry => entry.Text("content") == "walnut notes").Text("id");
        var failures = 0;
        _server.FailAction = action => action.Text("id") == deleted && failures++ == 0 ? 404 : null;

        Assert.Equal(["good walnut"], await TextsWhereAsync("score eq 10"));
        Assert.All(Batches.Last().Json.Items("value"), action => Assert.Equal("merge", action.Text("@search.action")));
    }

    [Fact]
    public async Task A_row_with_more_fields_than_the_service_takes_is_indexed_and_a_condition_on_it_is_refused()
    {
        var wide = Piece("walnut");
        wide.Chunk.Fields.Add(Enumerable.Range(0, 3001).ToDictionary(column => $"c{column}", _ => "1"));
        await PutAsync(Header("data/wide.csv"), wide);

        Assert.Single(await FindAsync(new(ByWords("walnut")) { Filter = new() { Folders = { "data" } } }));
        Assert.Contains("over 3000 fields", (await FailsAsync(ErrorKind.FailedPrecondition, () => TextsWhereAsync("c1 eq 1"))).Message);
    }

    [Fact]
    public async Task No_text_of_a_condition_reaches_the_service()
    {
        await PutAsync("a.txt", 1, "walnut");

        await TextsWhereAsync("secretkey eq 'secretvalue' or secretkey gt 'secretvalue'");

        Assert.DoesNotContain(_server.Requests, request => request.IsJson && request.Json.ToString().Contains("secret", StringComparison.Ordinal));
    }

    private async Task PutEarlierRowsAsync()
    {
        await PutAsync(Header("shop/reviews.csv"), Row("good walnut", "10"), Row("poor walnut", "2"));
        await PutAsync("notes.txt", 1, "walnut notes");
        _server.RemoveFields(Schema.FilterFormat, Schema.Folders, Schema.Attributes);
    }

    private async Task<List<string>> TextsWhereAsync(string where) =>
        [.. (await FindAsync(Where(ByWords("walnut"), where))).Select(found => found.Chunk.Text).Order()];
}
