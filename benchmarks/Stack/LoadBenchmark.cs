using System.Collections.Concurrent;
using System.Diagnostics;
using FabricRag.ServiceDefaults.Errors;

namespace FabricRag.Stack.Benchmarks;

/// <summary>Searching while the same set is ingested into other collections: first one client, then many.</summary>
internal static class LoadBenchmark
{
    public static async Task RunAsync(string folder)
    {
        using var set = new DataSet(folder);
        await using var stack = await new TestStack().StartAsync();
        (await stack.RunCliAsync("ingest", set.Folder, "--json")).Json();

        await SearchAsync("warm-up", stack, set, clients: 4, seconds: 10);
        var idle = await SearchAsync("1 client, idle", stack, set, clients: 1, seconds: 10);

        using var finished = new CancellationTokenSource();
        var ingesting = IngestAsync(stack, set, finished.Token);
        await Task.Delay(TimeSpan.FromSeconds(3));
        var busy = await SearchAsync("1 client, during ingest", stack, set, clients: 1, seconds: 15);
        Console.WriteLine($"p95 during ingest is {busy / idle:F2} times the idle figure");

        await SearchAsync("64 clients, during ingest", stack, set, clients: 64, seconds: 20);
        await finished.CancelAsync();
        await ingesting;
    }

    private static async Task IngestAsync(TestStack stack, DataSet set, CancellationToken finished)
    {
        for (var copy = 1; !finished.IsCancellationRequested; copy++)
        {
            (await stack.RunCliAsync("ingest", set.Folder, "--collection", $"copy-{copy}", "--json")).Json();
        }
    }

    /// <summary>Each client searches again as soon as it has its answer. Gives the p95 in milliseconds.</summary>
    private static async Task<double> SearchAsync(string title, TestStack stack, DataSet set, int clients, int seconds)
    {
        ConcurrentBag<double> times = [];
        ConcurrentBag<RpcException> errors = [];
        var clock = Stopwatch.StartNew();
        await Task.WhenAll(Enumerable.Range(0, clients).Select(async client =>
        {
            for (var turn = client; clock.Elapsed.TotalSeconds < seconds; turn += clients)
            {
                var start = clock.Elapsed;
                try
                {
                    await stack.Query.SearchAsync(new() { Query = set.Questions[turn % set.Questions.Length] });
                    times.Add((clock.Elapsed - start).TotalMilliseconds);
                }
                catch (RpcException error)
                {
                    errors.Add(error);
                    await Task.Delay(error.RetryAfter() ?? TimeSpan.FromMilliseconds(100));
                }
            }
        }));

        var sorted = times.Order().ToArray();
        var (p50, p95) = (sorted[sorted.Length / 2], sorted[sorted.Length * 95 / 100]);
        var pushedBack = errors.Count(error => error.RetryAfter() is not null);
        Console.WriteLine($"{title}: {sorted.Length / seconds} searches a second, p50 {p50:F1} ms, p95 {p95:F1} ms, {pushedBack} pushed back, {errors.Count - pushedBack} errors");
        return p95;
    }
}
