using System.IO.Compression;
using System.Text.Json;

namespace FabricRag.Stack.Tests.Releases;

/// <summary>What each release stored opens whole. The script <c>keep</c> makes the archives.</summary>
public sealed class StoredDataTests
{
    private const string Collection = "kept";

    private static readonly string Folder = Repository.PathOf("tests/Stack.Tests/Releases");

    public static TheoryData<string> Archives => [.. Directory.GetFiles(Folder, "*.zip").Select(archive => Path.GetFileName(archive))];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Archives))]
    public async Task A_data_folder_and_a_backup_open_whole(string archive)
    {
        using var kept = new TempFolder();
        await using var stack = new TestStack
        {
            Settings =
            {
                ["FabricRag:Pipeline:LoadSamples"] = "false",
                ["FabricRag:Conversations:Keep"] = "3650.00:00:00",
                ["FabricRag:Conversations:KeepFeedback"] = "3650.00:00:00",
            },
        };
        await ZipFile.ExtractToDirectoryAsync(Path.Combine(Folder, archive), kept.Path, Token);
        foreach (var part in new DirectoryInfo(Path.Combine(kept.Path, "data")).GetDirectories())
        {
            part.MoveTo(Path.Combine(stack.DataDirectory, part.Name));
        }

        await stack.StartAsync();

        await AssertSameAsync(stack, Path.Combine(kept.Path, "documents.jsonl"), 5, "docs", "list");
        await AssertSearchableAsync(stack, Collection);
        var overview = await stack.Pipeline().Collections.GetOverviewAsync(new() { Collection = Collection }, cancellationToken: Token);
        Assert.Equal((4, 1), (overview.Collection.Documents, overview.Collection.FailedDocuments));
        Assert.Equal([new FacetCount { Value = "guide", Documents = 2 }], overview.Facets.Tags);

        (await stack.RunCliAsync("restore", Path.Combine(kept.Path, "backup.zip"), "-c", "restored", "--json")).Json();
        await AssertSearchableAsync(stack, "restored");

        // Formats 1 and 2 have no conversations.
        if (File.Exists(Path.Combine(kept.Path, "conversation.jsonl")))
        {
            await AssertSameAsync(stack, Path.Combine(kept.Path, "conversation.jsonl"), 2, "conversations", "show", "last");
            await AssertSameAsync(stack, Path.Combine(kept.Path, "feedback.jsonl"), 2, "feedback", "list");
            Assert.Equal(2, (await stack.RunCliAsync("feedback", "list", "-c", "restored", "--json")).Json().Count);
            Assert.Equal(("Taller 自転車", true), (overview.Collection.DisplayName, overview.Collection.CollectsFeedback));
        }

        // The originals are whole too, and the index takes writes.
        Assert.Equal(Enumerable.Repeat(JobState.Succeeded, 4), (await stack.Pipeline(Collection).ReindexAsync()).Where(job => job.Document != "damaged.pdf").Select(job => job.State));
        await AssertSearchableAsync(stack, Collection);
    }

    /// <summary>A command gives the lines that it gave then. They may have gained fields.</summary>
    private static async Task AssertSameAsync(TestStack stack, string file, int lines, params string[] command)
    {
        var then = File.ReadLines(file).Select(line => JsonElement.Parse(line)).ToList();
        var now = (await stack.RunCliAsync([.. command, "-c", Collection, "--json"])).Json();
        Assert.Equal(lines, then.Count);
        Assert.Equal(then, now, IsKeptIn);
    }

    private static bool IsKeptIn(JsonElement old, JsonElement current) => old.ValueKind switch
    {
        JsonValueKind.Object => old.EnumerateObject().All(field => IsKeptIn(field.Value, current.GetProperty(field.Name))),
        JsonValueKind.Array => old.GetArrayLength() == current.GetArrayLength()
            && old.EnumerateArray().Zip(current.EnumerateArray()).All(pair => IsKeptIn(pair.First, pair.Second)),
        _ => JsonElement.DeepEquals(old, current),
    };

    private static async Task AssertSearchableAsync(TestStack stack, string collection)
    {
        async Task<IList<Hit>> FindAsync(string query, SearchMode mode, SearchFilter? filter = null) =>
            (await stack.Query.SearchAsync(new() { Collection = collection, Query = query, Mode = mode, Filter = filter, Top = 100 }, cancellationToken: Token)).Hits;

        var citation = (await stack.AskAsync(collection, "How do I unlock a bike?")).Citations[0];
        Assert.Equal(("rider-guide.pdf", 1, true), (citation.Document, citation.Page, citation.Boxes.Count > 0));
        Assert.Equal("C2", (await FindAsync("tube for a tyre", SearchMode.Vector)).First(hit => hit.Document == "parts.csv").Chunk.Fields["Bin"]);
        Assert.Equal("taller.txt", Assert.Single(await FindAsync("averiada", SearchMode.Keyword)).Document);
        Assert.Equal(["membership.md", "rider-guide.pdf"], (await FindAsync("bike", SearchMode.Vector, new() { Tags = { "guide" } })).Select(hit => hit.Document).Distinct().Order());
        Assert.Equal(["group:mechanics"], (await stack.Pipeline(collection).GetAsync("taller.txt")).Settings.Readers);
    }
}
