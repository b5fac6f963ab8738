using System.Diagnostics;

namespace FabricRag.Stack.Benchmarks;

/// <summary>How long one small file takes to become searchable while bulk work runs.</summary>
internal static class WaitBenchmark
{
    private const int BulkFiles = 3000;
    private const int LargeFiles = 12;
    private const int TriesBesideLargeFiles = 6;
    private const string Bulk = "bulk";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    public static async Task RunAsync(string smallFiles, string largeFiles)
    {
        using var small = new DataSet(smallFiles, BulkFiles);
        using var large = new DataSet(largeFiles);
        await using var stack = await new TestStack
        {
            Settings = { ["FabricRag:Pipeline:LoadSamples"] = "false" },
            LongestCommand = Timeout.InfiniteTimeSpan,
        }.StartAsync();
        await TimeOneFileAsync(stack, 0);

        var clock = Stopwatch.StartNew();
        var ingest = stack.RunCliAsync("ingest", small.Folder, "--collection", Bulk, "--json");
        List<double> waits = [];
        while (await Task.WhenAny(ingest, Task.Delay(Pause)) != ingest)
        {
            waits.Add(await TimeOneFileAsync(stack, waits.Count));
        }

        (await ingest).Json();
        var whole = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"{small.Files.Length} files took {whole:F1} s");
        Report("beside them", waits, whole);
        Report("beside large files", await TimeBesideLargeFilesAsync(stack, large), whole);
    }

    private static async Task<List<double>> TimeBesideLargeFilesAsync(TestStack stack, DataSet set)
    {
        var pipeline = stack.Pipeline(Bulk);
        var largest = set.Files.OrderByDescending(file => new FileInfo(file).Length).Take(LargeFiles);
        await pipeline.UploadAsync(largest.Select(file => (Path.GetFileName(file), File.ReadAllBytes(file))));

        List<double> waits = [];
        while (waits.Count < TriesBesideLargeFiles)
        {
            await Task.Delay(Pause);
            waits.Add(await TimeOneFileAsync(stack, waits.Count));
        }

        // A large file that still waits shows that the others have held every worker all along.
        var queued = await pipeline.Jobs.ListJobsAsync(new() { Collection = Bulk, States = { JobState.Queued } });
        Assert.NotEmpty(queued.Jobs);
        return waits;
    }

    /// <summary>
    /// From the upload to a search that finds it. Every other file goes into the busy collection itself.
    /// </summary>
    private static async Task<double> TimeOneFileAsync(TestStack stack, int turn)
    {
        var collection = turn % 2 == 0 ? "other" : Bulk;
        var word = $"crate{Guid.NewGuid():N}";
        var clock = Stopwatch.StartNew();
        await stack.Pipeline(collection).IngestAsync($"{word}.md", $"# Harbour log\n\nThe {word} came in by sea.");
        var found = await stack.Query.SearchAsync(
            new() { Collection = collection, Query = word, Mode = SearchMode.Keyword });
        Assert.Equal($"{word}.md", found.Hits[0].Document);
        return clock.Elapsed.TotalSeconds;
    }

    private static void Report(string title, List<double> waits, double whole)
    {
        waits.Sort();
        var (median, longest) = (waits[waits.Count / 2], waits[^1]);
        Console.WriteLine(
            $"{waits.Count} small files {title}: median {median:F2} s, longest {longest:F2} s, which is {longest / whole:F3} of that time");
    }
}
