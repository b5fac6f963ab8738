namespace FabricRag.Cli.Tests.Commands;

public sealed class ManageCommandTests : StackTest
{
    [Fact]
    public async Task A_missing_document_fails_alone()
    {
        await IngestAsync(Text("a.txt", "a"));

        var outcome = await RunAsync("docs", "delete", "missing.txt", "a.txt", "--json");

        Assert.Equal(["deleted a.txt", "failed missing.txt"], outcome.Statuses);
        Assert.Equal(1, outcome.Code);
    }

    [Theory]
    [InlineData("delete --folder /")]
    [InlineData("update --folder // --clear-readers")]
    [InlineData("tag --folder / --add x")]
    public async Task Options_that_narrow_nothing_change_no_document(string arguments)
    {
        var outcome = await RunAsync(["docs", .. arguments.Split(' ')]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains("every document", outcome.Error);
    }

    [Fact]
    public async Task An_update_changes_only_what_is_named()
    {
        await IngestAsync(Text("a.txt", "a"));

        await RunAsync("docs", "update", "a.txt", "--tag", "x");
        await RunAsync("docs", "update", "a.txt", "--clear-readers");

        var request = new UpdateDocumentRequest { Collection = "default", Name = "a.txt" };
        Assert.Equal([new UpdateDocumentRequest(request) { Tags = new() { Values = { "x" } } }, new UpdateDocumentRequest(request) { Readers = new() }], Stack.Requests);
    }

    [Fact]
    public async Task Jobs_are_listed_watched_retried_and_cancelled()
    {
        var failed = (await IngestAsync(Text("bad.txt", "corrupt")))[0].Job!.Id;
        var queued = Stack.Submit(new() { Document = "late.txt", State = JobState.Queued }).Id;

        Assert.Equal(["failed bad.txt"], (await RunAsync("jobs", "list", "--status", "failed", "--json")).Statuses);
        Assert.Equal(1, (await RunAsync("jobs", "watch", failed)).Code);
        Assert.Equal(["succeeded bad.txt"], (await RunAsync("jobs", "retry", "--all", "--json")).Statuses);

        var cancelled = await RunAsync("jobs", "cancel", failed, queued, "--json");
        Assert.Equal(["cancelled late.txt"], cancelled.Statuses);
        Assert.Equal((1, $"error: {failed}: The job is in another state.\n"), (cancelled.Code, cancelled.Error));
    }

    [Fact]
    public async Task Collections_are_listed_reindexed_and_deleted()
    {
        await IngestAsync(Text("a.txt", "a"), Text("b.txt", "b"));

        Assert.StartsWith("""{"collection":"default","documents":2,""", (await RunAsync("collections", "list", "--json")).Out);
        Assert.Equal(["succeeded a.txt", "succeeded b.txt"], (await RunAsync("reindex", "--json")).Statuses);
        Assert.Equal(0, (await RunAsync("collections", "delete", "default")).Code);
        Assert.Empty(Stack.Documents);
    }

    [Fact]
    public async Task Doctor_says_what_to_fix()
    {
        Stack.Checks.Add(new() { Stage = "index", Provider = "Azure AI Search", Detail = "403", Fix = "Give the identity a role." });

        var outcome = await RunAsync("doctor");

        Assert.Equal(1, outcome.Code);
        Assert.Contains("index  Azure AI Search  failed  403\n", outcome.Out);
        Assert.Contains("To fix index: Give the identity a role.", outcome.Out);
    }
}
