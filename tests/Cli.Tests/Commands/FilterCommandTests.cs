namespace FabricRag.Cli.Tests.Commands;

public sealed class FilterCommandTests : StackTest
{
    [Fact]
    public async Task Metadata_goes_in_with_ingest_and_is_shown_on_documents_and_hits()
    {
        await RunAsync("ingest", Folder.Write("a.txt", "noon"), "--meta", "year = 2024", "--meta", "rule=a=b");

        const string Json = """{"year":"2024","rule":"a=b"}""";
        Assert.Equal(Json, (await RunAsync("docs", "list", "--json")).Items[0]["metadata"]!.ToJsonString());
        Assert.Equal(Json, (await RunAsync("search", "noon", "--json")).Items[0]["hits"]![0]!["metadata"]!.ToJsonString());
        Assert.Contains("metadata: year=2024, rule=a=b", (await RunAsync("docs", "list")).Out);
        Assert.Contains("year: 2024; rule: a=b", (await RunAsync("search", "noon")).Out);
    }

    [Fact]
    public async Task An_update_sets_and_removes_keys()
    {
        await IngestAsync(Text("a.txt", "a"));

        await RunAsync("docs", "update", "a.txt", "--meta", "year=2025", "--remove-meta", "draft");
        await RunAsync("docs", "update", "a.txt", "--clear-meta");

        var request = new UpdateDocumentRequest { Collection = "default", Name = "a.txt" };
        UpdateDocumentRequest[] expected =
            [new(request) { Metadata = { ["year"] = "2025", ["draft"] = "" } }, new(request) { ClearMetadata = true }];
        Assert.Equal(expected, Stack.Requests.Cast<UpdateDocumentRequest>());
    }

    [Fact]
    public async Task A_question_may_span_collections_and_then_names_them()
    {
        await IngestAsync(Text("guide.txt", "Checkout is at noon."));
        string[] options = ["-c", "default", "noon", "--collection", "hr", "--folder", "a/b", "--where", "year ge 2024"];

        var asked = await RunAsync(["ask", .. options]);
        var found = await RunAsync(["search", .. options]);

        var request = Stack.Requests.OfType<AskRequest>().Single();
        Assert.Equal(("noon", "default", "hr"), (request.Question, request.Collection, Assert.Single(request.Collections)));
        Assert.Equal(new() { Folders = { "a/b" }, Where = "year ge 2024" }, request.Filter);
        Assert.Contains("Quoted from guide.txt (default), page 2", asked.Out);
        Assert.StartsWith("1. guide.txt (default)", found.Out);
        Assert.Equal("default", (string?)(await RunAsync("ask", "noon", "--json")).Items[0]["citations"]![0]!["collection"]);
        Assert.Equal("default", (string?)(await RunAsync("search", "noon", "--json")).Items[0]["hits"]![0]!["collection"]);
    }

    [Theory]
    [InlineData("KEY=VALUE", "docs", "update", "a.txt", "--meta", "year")]
    [InlineData("KEY=VALUE", "docs", "update", "a.txt", "--meta", "year=")]
    [InlineData("each key once", "ingest", ".", "--meta", "year=1", "--meta", "Year=2")]
    [InlineData("named twice", "docs", "update", "a.txt", "--meta", "year=1", "--remove-meta", "year")]
    [InlineData("needs a condition", "search", "noon", "--where", " ")]
    [InlineData("one collection", "collections", "delete", "-c", "a", "-c", "b")]
    public async Task A_wrong_call_sends_nothing(string cause, params string[] args)
    {
        var outcome = await RunAsync(args);

        Assert.Equal((2, 0), (outcome.Code, Stack.Requests.Count));
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("Ask", "ask")]
    [InlineData("Search", "search")]
    public async Task A_missing_collection_points_to_those_that_can_be_searched(string call, string command)
    {
        await RunAsync("ingest", Folder.Write("a.txt", "noon"), "-c", "samples");
        Stack.FailAt(call, DomainErrors.NoSuchCollection("default"));

        var outcome = await RunAsync(command, "noon");

        Assert.Equal(1, outcome.Code);
        Assert.EndsWith("You can search the collection 'samples', with: --collection samples\n", outcome.Error);
    }
}
