using System.IO.Compression;
using System.Text;
using FabricRag.Client;
using FabricRag.Shared;

namespace FabricRag.Cli.Tests.Commands;

public sealed class ArchiveTests : StackTest
{
    [Fact]
    public async Task Each_file_of_an_archive_becomes_a_document()
    {
        var inner = Zip(("deep.txt", Bytes("deep")));
        var archive = Folder.Write("all.zip", Zip(
            ("docs/", []), ("docs/a.txt", Bytes("a")), ("../../up.txt", Bytes("up")), ("inner.zip", inner), ("cut.zip", inner[..40]),
            ("__MACOSX/._a.txt", Bytes("x")), ("__MACOSX/._b.txt", Bytes("x"))));

        var first = await RunAsync("ingest", archive, "--json");
        var second = await RunAsync("ingest", archive, "--json");

        Assert.Equal(["all.zip/docs/a.txt", "all.zip/inner.zip/deep.txt", "all.zip/up.txt"], Stack.Names());
        Assert.Equal(["failed all.zip/cut.zip", "skipped all.zip/__MACOSX/"], first.Statuses.Where(line => !line.StartsWith("added", StringComparison.Ordinal)).Order());
        Assert.Contains("unchanged all.zip/docs/a.txt", second.Statuses);
    }

    [Fact]
    public async Task A_sync_follows_the_files_in_an_archive_and_removes_none_while_it_is_damaged()
    {
        Folder.Write("all.zip", Zip(("same.txt", Bytes("same")), ("gone.txt", Bytes("gone"))));
        await RunAsync("sync", Folder.Path);

        Folder.Write("all.zip", Bytes("PK cut short"));
        Assert.Equal(1, (await RunAsync("sync", Folder.Path)).Code);
        Assert.Equal(["all.zip/gone.txt", "all.zip/same.txt"], Stack.Names());

        Folder.Write("all.zip", Zip(("same.txt", Bytes("same"))));
        Assert.Equal(["removed all.zip/gone.txt", "unchanged all.zip/same.txt"], (await RunAsync("sync", Folder.Path, "--json")).Statuses);
    }

    [Fact]
    public async Task A_document_that_is_only_named_like_an_archive_is_sent_whole()
    {
        await RunAsync("ingest", Folder.Write("letter.zip", Zip(("[Content_Types].xml", Bytes("<Types/>")))));

        Assert.Equal(["letter.zip"], Stack.Received);
    }

    [Theory]
    [InlineData("MaxUnpackedBytes", "5000")]
    [InlineData("MaxPages", "2")]
    [InlineData("MaxNesting", "8")]
    public async Task An_archive_over_a_limit_fails_as_a_whole_and_names_the_setting(string limit, string value)
    {
        using var archives = new ZipFiles(ArchiveLimits.From(setting => setting == $"FabricRag:Extraction:{limit}" ? value : null));
        var archive = Zip(("a.txt", Bytes("a")), ("inner.zip", Zip(("b.txt", new byte[10_000]))));

        var content = await archives.OpenAsync(DocumentFile.FromBytes("all.zip", archive), Token);

        Assert.Empty(content.Files);
        Assert.EndsWith($"FabricRag:Extraction:{limit} raises this limit.", Assert.Single(content.Settled).Error);
    }

    [Fact]
    public async Task A_damaged_copy_gives_files_or_clear_errors()
    {
        var archive = Zip(("a.txt", Bytes("The tide turns at noon.")), ("inner.zip", Zip(("b.txt", Bytes("And again at night.")))));
        foreach (var random in Enumerable.Range(0, 300).Select(seed => new Random(seed)))
        {
            byte[] copy = [.. archive];
            copy[random.Next(copy.Length)] = (byte)random.Next(256);
            using var archives = new ZipFiles(new());

            var content = await archives.OpenAsync(DocumentFile.FromBytes("all.zip", copy), Token);

            Assert.NotEqual(0, content.Files.Count + content.Settled.Count);
            foreach (var file in content.Files)
            {
                Assert.True(await Record.ExceptionAsync(async () => await file.OpenAsync(Token)) is null or IOException);
            }
        }
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    internal static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
