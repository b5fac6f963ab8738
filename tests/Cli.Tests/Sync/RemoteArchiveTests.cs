using System.Net;
using System.Security.Cryptography;
using System.Text;
using static FabricRag.Cli.Tests.Commands.ArchiveTests;

namespace FabricRag.Cli.Tests.Sync;

public sealed class RemoteArchiveTests : GraphTest
{
    private static readonly byte[] First = Pack(("pumps/p4.txt", "4 bar"), ("old.txt", "old"), ("same.txt", "same"));
    private static readonly byte[] Second = Pack(("pumps/p4.txt", "6 bar"), ("new.txt", "new"), ("same.txt", "same"));
    private static readonly byte[] CutShort = Second[..60];

    private static readonly string[] Added =
        ["added m.zip/old.txt", "added m.zip/pumps/p4.txt", "added m.zip/same.txt"];

    private static readonly string[] Changed =
        ["added m.zip/new.txt", "removed m.zip/old.txt", "replaced m.zip/pumps/p4.txt", "unchanged m.zip/same.txt"];

    [Fact]
    public async Task The_files_of_an_archive_in_a_library_follow_it()
    {
        var archive = Drive.Add("m.zip", Convert.ToBase64String(First));
        Assert.Equal(Added, (await SyncAsync()).Statuses);
        Assert.Equal(1, Graph.Count("download"));
        Assert.EndsWith("/m.zip", SettingsOf("m.zip/same.txt").SourceUrl);

        Drive.Edit(archive, Convert.ToBase64String(Second));
        Assert.Equal(Changed[..^1], (await SyncAsync()).Statuses.Order());
        Assert.Equal("6 bar", TextOf("m.zip/pumps/p4.txt"));

        Drive.Delete(archive);
        Drive.Add("other.txt", "other");
        await SyncAsync();
        Assert.Equal(["other.txt"], Stack.Names());
    }

    [Fact]
    public async Task A_change_of_sharing_reaches_the_files_of_an_archive_with_no_download()
    {
        var archive = Drive.Add("m.zip", Convert.ToBase64String(First));
        await SyncAsync("--permissions");
        Drive.Share(archive, Grants.User(2));

        await SyncAsync("--permissions");

        Assert.Equal(3, Stack.Names().Count());
        Assert.All(Stack.Names(), name => Assert.Equal([$"user:{Grants.Id(2)}"], SettingsOf(name).Readers));
        Assert.Equal((0, 0), (Graph.Count("download"), Stack.Received.Count));
    }

    [Fact]
    public async Task A_damaged_archive_keeps_its_documents_unless_its_readers_have_changed()
    {
        var archive = Drive.Add("m.zip", Convert.ToBase64String(First));
        await SyncAsync("--permissions");
        Drive.Edit(archive, Convert.ToBase64String(CutShort));

        Assert.Equal(["failed m.zip"], (await SyncAsync("--permissions")).Statuses);
        await SyncAsync("--permissions");
        Assert.Equal(["failed m.zip"], (await SyncAsync("--permissions")).Statuses);
        Assert.Equal((3, 0), (Stack.Documents.Count, Graph.Count("download")));

        Drive.Share(archive, Grants.User(2));
        await SyncAsync("--permissions");
        Assert.Empty(Stack.Documents);
    }

    [Fact]
    public async Task A_document_that_was_deleted_by_hand_comes_back_out_of_its_archive()
    {
        Drive.Add("m.zip", Convert.ToBase64String(First));
        await SyncAsync();
        await Shell.RunAsync("docs", "delete", "m.zip/same.txt");

        Assert.Equal(["added m.zip/same.txt"], (await SyncAsync()).Statuses);
        Assert.Equal("same", TextOf("m.zip/same.txt"));
    }

    [Fact]
    public async Task Litter_and_a_damaged_archive_inside_cost_only_themselves()
    {
        var inner = Zip(("Thumbs.db", [1]), ("bad.zip", CutShort), ("good.zip", Pack(("a.txt", "a"))));
        Drive.Add("m.zip", Convert.ToBase64String(inner));

        Assert.Equal(
            ["added m.zip/good.zip/a.txt", "failed m.zip/bad.zip", "skipped m.zip/Thumbs.db"],
            (await SyncAsync()).Statuses.Order());
    }

    [Fact]
    public async Task An_archive_in_a_container_is_fetched_only_when_it_changes()
    {
        var (content, downloads) = (First, 0);
        var shell = Shell with { Web = () => new StubWeb(Serve) };

        Assert.Equal(Added, await SyncBlobsAsync());
        Assert.All(await SyncBlobsAsync(), status => Assert.StartsWith("unchanged", status));
        Assert.Equal(1, downloads);

        content = CutShort;
        Assert.Equal(["failed m.zip"], await SyncBlobsAsync());
        Assert.Equal(3, Stack.Documents.Count);

        content = Second;
        Assert.Equal(Changed, await SyncBlobsAsync());

        async Task<List<string>> SyncBlobsAsync() =>
            [.. (await shell.RunAsync("sync", "https://acme.blob.core.windows.net/docs", "--json")).Statuses.Order()];

        HttpResponseMessage Serve(HttpRequestMessage request)
        {
            var tag = Convert.ToHexString(SHA256.HashData(content));
            if (request.RequestUri!.Query.Length == 0)
            {
                downloads++;
                return new() { Content = new ByteArrayContent(content), Headers = { ETag = new($"\"{tag}\"") } };
            }

            var blob = $"<Blob><Name>m.zip</Name><Properties><Etag>{tag}</Etag></Properties></Blob>";
            var listing = $"<EnumerationResults><Blobs>{blob}</Blobs><NextMarker /></EnumerationResults>";
            return new(HttpStatusCode.OK) { Content = new StringContent(listing, null, "application/xml") };
        }
    }

    [Fact]
    public async Task A_site_gives_its_feeds_and_the_files_of_its_archives_which_stay_while_it_fails()
    {
        await using var site = await new TestSite(Time).StartAsync();
        site.Page("/", $"Welcome. {TestSite.Links("m.zip", "news.rss", "feed")}");
        site.Text("/news.rss", "<rss/>", "text/xml");
        site.Text("/feed", "<feed/>", "application/atom+xml");
        site.File("/m.zip", "application/zip", First);
        var shell = Shell with { Web = () => new SocketsHttpHandler { UseProxy = false } };

        Assert.Equal(Added, await SyncSiteAsync());
        Assert.Contains($"{site.Host}/news.rss", Stack.Names());
        Assert.Contains($"{site.Host}/feed", Stack.Names());

        site.Status("/m.zip", 403);
        Assert.Equal(["failed m.zip"], await SyncSiteAsync());

        site.File("/m.zip", "application/zip", Second);
        Assert.Equal(Changed, await SyncSiteAsync());

        async Task<List<string>> SyncSiteAsync() =>
        [
            .. (await shell.RunAsync("sync", site.Address, "--json")).Statuses
                .Where(status => status.Contains("m.zip", StringComparison.Ordinal))
                .Select(status => status.Replace($"{site.Host}/", ""))
                .Order(),
        ];
    }

    private static byte[] Pack(params (string Name, string Text)[] files) =>
        Zip([.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))]);
}
