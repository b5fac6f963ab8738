using System.IO.Compression;

namespace FabricRag.Cli.Tests.Commands;

public sealed class BackupTests : StackTest
{
    private string Zip => PathOf("backup.zip");

    [Fact]
    public async Task A_collection_round_trips_to_another_stack()
    {
        var settings = new DocumentSettings { Tags = { "t" }, Readers = { "user:a" }, Source = "s", RowTemplate = "{A}", Chunking = new() { MaxTokens = 64 } };
        settings.Metadata["Unit price"] = "1.50";
        await IngestAsync(Text("../規則.txt", "one", settings), Text("a/b.pdf", "two", new()), Text("empty.txt", "", new()));
        await using var other = await FakeStack.StartAsync();

        Assert.Equal(0, (await RunAsync("backup", Zip)).Code);
        Assert.Equal(0, (await new Shell(other).RunAsync("restore", Zip)).Code);
        Assert.Equal(0, (await new Shell(other).RunAsync("restore", Zip, "--collection", "copy")).Code);

        Assert.All(Stack.Documents, stored => Assert.Equal(stored.Value.Document, other.Documents[stored.Key].Document));
        Assert.Equal(Stack.Names(), other.Names("copy"));
        Assert.All((await new Shell(other).RunAsync("restore", Zip, "--json")).Statuses, status => Assert.StartsWith("unchanged", status));
    }

    [Fact]
    public async Task A_backup_is_stamped_so_that_a_tool_which_knows_only_documents_refuses_it()
    {
        await IngestAsync(Text("a.txt", "a"));
        await RunAsync("backup", Zip);

        await using var archive = await ZipFile.OpenReadAsync(Zip, Token);

        Assert.Equal(2, Backup.Manifest.ReadFrom(archive).Version);
    }

    [Fact]
    public async Task An_earlier_backup_is_replaced_only_on_request_and_by_a_whole_one()
    {
        await IngestAsync(Text("a.txt", "a"), Text("b.txt", "b"));
        Folder.Write("backup.zip", "earlier");

        Assert.Equal(2, (await RunAsync("backup", Zip)).Code);
        Stack.FailAt("Download", DomainErrors.NotFound("The original is missing."), 1);
        Assert.Equal(1, (await RunAsync("backup", Zip, "--force")).Code);
        Assert.Equal("earlier", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(Folder.Path)), Token));

        Assert.Equal(["saved a.txt", "saved b.txt"], (await RunAsync("backup", Zip, "--force", "--json")).Statuses);
    }

    [Fact]
    public async Task A_damaged_original_fails_alone()
    {
        await IngestAsync(Text("a.txt", "a"), Text("b.txt", "b"));
        await RunAsync("backup", Zip);
        Put("originals/000001", "something else");

        Assert.Equal(["failed a.txt", "added b.txt"], (await RunAsync("restore", Zip, "-c", "copy", "--json")).Statuses);
    }

    [Theory]
    [InlineData("""{"version": 3, "parts": []}""", "format version 3")]
    [InlineData("""{"version": 1}""", "damaged")]
    [InlineData("[", "damaged")]
    [InlineData("""{"version": 1, "collection": "a", "created": "2026-01-01T00:00:00Z", "documents": [{"name": "a", "file": "f", "sha256": "0", "settings": {"secret": 1}}]}""", "damaged")]
    [InlineData(null, "not a backup")]
    public async Task What_cannot_be_restored_is_refused_with_the_cause(string? manifest, string cause)
    {
        if (manifest is null)
        {
            Folder.Write("backup.zip", "no zip");
        }
        else
        {
            Put("fabricrag-backup.json", manifest);
        }

        var outcome = await RunAsync("restore", Zip);

        Assert.Equal(1, outcome.Code);
        Assert.Contains(cause, outcome.Error);
    }

    private void Put(string name, string text)
    {
        using var archive = ZipFile.Open(Zip, ZipArchiveMode.Update);
        archive.GetEntry(name)?.Delete();
        using var writer = new StreamWriter(archive.CreateEntry(name).Open());
        writer.Write(text);
    }
}
