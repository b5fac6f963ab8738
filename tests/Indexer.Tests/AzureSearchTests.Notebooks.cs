using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.Tests;

public sealed partial class AzureSearchTests
{
    [Fact]
    public async Task An_index_that_the_notebooks_made_is_searched_and_scanned()
    {
        await OpenNotebookAsync();

        var found = await FindAsync(new(ByVector(0, count: 1)) { Text = "refunds" });
        Assert.Equal([("support_pdf", 10, "Refunds take five days."), ("terms_pdf", 0, "Terms of sale.")], found.Select(hit => (hit.Document, hit.Chunk.Ordinal, hit.Chunk.Text)));
        Assert.Equal(["support_pdf"], await DocumentsAsync(new(ByVector(0, count: 1)) { Filter = new() { Documents = { "support_pdf", "owner's" } } }));
        Assert.Empty(await FindAsync(new(ByVector(0)) { Filter = new() { Tags = { "any" } } }));
        Assert.Empty(await FindAsync(new(ByVector(0)) { Filter = new() { Folders = { "any" } } }));
        Assert.Empty(await FindAsync(Where(ByVector(0), "year eq 2024")));
        Assert.Equal(3, (await FindAsync(Where(ByVector(0), "year ne 2024"))).Count);
        Assert.Equal(["Call us.", "Refunds take five days.", "Terms of sale."], await TextsAsync());
        Assert.True(Assert.Single(await Index.ProbeAsync(Token)).Ok);
    }

    [Fact]
    public async Task An_index_that_the_notebooks_made_is_never_changed()
    {
        await OpenNotebookAsync();

        foreach (var call in new Func<Task>[] { () => PutAsync("a.txt", 1, "text"), () => DeleteAsync("terms_pdf", 1), () => Index.DropAsync(Collection, 0, Token) })
        {
            Assert.Contains("read-only", (await FailsAsync(ErrorKind.FailedPrecondition, call)).Message);
        }

        Assert.Equal(3, _server.Stored().Count);
    }

    [Fact]
    public async Task An_index_that_the_notebooks_made_needs_their_model_and_its_right_name()
    {
        await OpenNotebookAsync();
        FindRequest request = new(ByVector(0)) { Model = new() { Name = "same-size-model", Dimensions = 8 } };
        Assert.Contains("made with test-model", (await FailsAsync(ErrorKind.FailedPrecondition, () => FindAsync(request))).Message);

        await ReopenAsync($"FabricRag:AzureSearch:Notebooks:{Collection}:Index", "misspelt");
        Assert.Equal("There is no index 'misspelt'.", Assert.Single(await Index.ProbeAsync(Token)).Detail);
    }

    private Task OpenNotebookAsync()
    {
        static object Row(string id, string content, double degrees) => new { id, content, contentVector = At(degrees).AsFloats().ToArray() };
        object[] fields =
        [
            new { name = "id", type = "Edm.String", key = true },
            new { name = "content", type = "Edm.String" },
            new { name = "contentVector", type = "Collection(Edm.Single)", dimensions = 8, vectorSearchProfile = "vectors" },
        ];
        _server.Seed(
            new { name = "workshop", fields, vectorSearch = new { profiles = new[] { new { name = "vectors", algorithm = "hnsw" } } } },
            Row("support_pdf2", "Call us.", 50),
            Row("support_pdf10", "Refunds take five days.", 90),
            Row("terms_pdf0", "Terms of sale.", 0));

        _settings[$"FabricRag:AzureSearch:Notebooks:{Collection}:Model"] = Model.Name;
        return ReopenAsync($"FabricRag:AzureSearch:Notebooks:{Collection}:Index", "workshop");
    }
}
