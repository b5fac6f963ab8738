using System.Diagnostics;

namespace FabricRag.Stack.Benchmarks.Compare;

/// <summary>What a user feels of this checkout beside another: start, memory, search, embedding and the tool.</summary>
internal static class CompareBenchmark
{
    private const string Collection = "measured";
    private const int ToolRuns = 10;

    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Searching = TimeSpan.FromSeconds(5);

    public static async Task RunAsync(string earlier, string folder, int turns = 3)
    {
        using var set = new DataSet(folder);
        using var theirs = await Checkout.PrepareAsync(earlier);
        using var ours = await Checkout.PrepareAsync(Repository.PathOf(""));

        var table = new Comparison();
        for (var turn = 0; turn < turns; turn++)
        {
            var (before, after) = (await StartAloneAsync(theirs), await StartAloneAsync(ours));
            table.Add("Idle memory, MB", before.Megabytes, after.Megabytes);
            table.Add("Seconds from `dotnet run` to a first hit", before.Seconds, after.Seconds);
        }

        await UseSideBySideAsync(theirs, ours, set, turns, table);
        await EmbeddingRace.RunAsync(theirs, ours, turns, table);
        table.Print();
    }

    /// <summary>Alone, since two stacks would share cores and pages of memory.</summary>
    private static async Task<(double Seconds, double Megabytes)> StartAloneAsync(Checkout checkout)
    {
        var clock = Stopwatch.StartNew();
        await using var stack = new RunningAppHost(checkout.Folder);
        await stack.UntilSamplesAnswerAsync();
        var seconds = clock.Elapsed.TotalSeconds;

        await stack.Ready;
        await Task.Delay(Settling);
        return (seconds, stack.Processes().Sum(process => process.Megabytes));
    }

    /// <summary>Both run, and one is used at a time, so that a machine whose speed drifts treats them alike.</summary>
    private static async Task UseSideBySideAsync(Checkout theirs, Checkout ours, DataSet set, int turns, Comparison table)
    {
        await using RunningAppHost before = new(theirs.Folder), after = new(ours.Folder);
        foreach (var (checkout, stack) in new[] { (theirs, before), (ours, after) })
        {
            await stack.Ready;
            await TimeToolAsync(checkout, stack, "ingest", set.Folder);
            await SearchAsync(stack, set, clients: 4, WarmUp);
        }

        foreach (var clients in Enumerable.Repeat<int[]>([4, 64], turns).SelectMany(counts => counts))
        {
            table.Add(
                $"Searches a second, {clients} clients",
                await SearchAsync(before, set, clients, Searching),
                await SearchAsync(after, set, clients, Searching));
        }

        foreach (var question in set.Questions.Take(turns * ToolRuns))
        {
            table.Add(
                "Milliseconds for `fabricrag search`",
                await TimeToolAsync(theirs, before, "search", question),
                await TimeToolAsync(ours, after, "search", question));
        }
    }

    private static async Task<double> TimeToolAsync(Checkout checkout, RunningAppHost stack, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        var result = await Command.RunAsync(
            checkout.Tool, [.. arguments, "--collection", Collection, "--json"], new() { ["FABRICRAG_CONNECTION"] = stack.Connection });
        var elapsed = clock.Elapsed;
        Assert.True(result.ExitCode == 0, $"The tool of {checkout.Folder} failed after {elapsed}: {result.Error}");
        Assert.NotEmpty(result.Json());
        return elapsed.TotalMilliseconds;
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
        var rate = searches / clock.Elapsed.TotalSeconds;

        // Its dashboard is still taking in traces, and must not do so in the other's turn.
        await Task.Delay(TimeSpan.FromSeconds(1.5));
        return rate;
    }
}
