using System.Diagnostics;

namespace FabricRag.Stack.Benchmarks.Compare;

/// <summary>What a user feels of this checkout beside another: start, memory, search, embedding and the tool.</summary>
internal static class CompareBenchmark
{
    private const string Collection = "measured";
    private const int ToolRuns = 15;

    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Searching = TimeSpan.FromSeconds(6);

    public static async Task RunAsync(string earlier, string folder, int turns = 3)
    {
        using var set = new DataSet(folder);
        using var theirs = await Checkout.PrepareAsync(earlier);
        using var ours = await Checkout.PrepareAsync(Repository.PathOf(""));

        List<(Dictionary<string, double> Theirs, Dictionary<string, double> Ours)> results = [];
        for (var turn = 1; turn <= turns; turn++)
        {
            var result = (Theirs: await MeasureAsync(theirs, set), Ours: await MeasureAsync(ours, set));
            const string Embedding = "Texts of 256 tokens embedded a second";
            (result.Theirs[Embedding], result.Ours[Embedding]) = await EmbeddingRace.RunAsync(theirs, ours);
            results.Add(result);
            var figures = result.Ours.Select(figure => $"{result.Theirs[figure.Key]:F1} / {figure.Value:F1}");
            await Console.Error.WriteLineAsync($"Turn {turn}: {string.Join(", ", figures)}");
        }

        Console.WriteLine("| Median of turns | Earlier | This checkout | Ratio |\n|---|---|---|---|");
        foreach (var measure in results[0].Ours.Keys)
        {
            var before = results.Select(result => result.Theirs[measure]).Median();
            var after = results.Select(result => result.Ours[measure]).Median();
            Console.WriteLine($"| {measure} | {before:F1} | {after:F1} | {after / before:F2} |");
        }
    }

    private static async Task<Dictionary<string, double>> MeasureAsync(Checkout checkout, DataSet set)
    {
        Dictionary<string, double> figures = [];
        var clock = Stopwatch.StartNew();
        await using var stack = new RunningAppHost(checkout.Folder);
        await stack.UntilSamplesAnswerAsync();
        figures["Seconds from `dotnet run` to a first hit"] = clock.Elapsed.TotalSeconds;

        await stack.Ready;
        await Task.Delay(Settling);
        figures["Idle memory, MB"] = stack.Processes().Sum(process => process.Megabytes);

        Task<CommandResult> RunToolAsync(params string[] arguments) => Command.RunAsync(
            checkout.Tool,
            [.. arguments, "--collection", Collection, "--json"],
            new() { ["FABRICRAG_CONNECTION"] = stack.Connection });

        (await RunToolAsync("ingest", set.Folder)).Json();
        await SearchAsync(stack, set, clients: 4, WarmUp);
        figures["Searches a second, 4 clients"] = await SearchAsync(stack, set, clients: 4, Searching);
        figures["Searches a second, 64 clients"] = await SearchAsync(stack, set, clients: 64, Searching);

        // The dashboard is still taking in the searches' traces.
        await Task.Delay(TimeSpan.FromSeconds(3));
        List<double> runs = [];
        foreach (var question in set.Questions.Take(ToolRuns))
        {
            clock.Restart();
            (await RunToolAsync("search", question)).Json();
            runs.Add(clock.Elapsed.TotalMilliseconds);
        }

        figures["Milliseconds for `fabricrag search`"] = runs.Median();
        return figures;
    }

    private static async Task<double> SearchAsync(RunningAppHost stack, DataSet set, int clients, TimeSpan duration)
    {
        var searches = 0;
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, clients).Select(async _ =>
        {
            while (clock.Elapsed < duration)
            {
                var question = set.Questions[Interlocked.Increment(ref searches) % set.Questions.Length];
                var found = await stack.Query.SearchAsync(new() { Collection = Collection, Query = question });
                Assert.NotEmpty(found.Hits);
            }
        }));
        return searches / clock.Elapsed.TotalSeconds;
    }
}
