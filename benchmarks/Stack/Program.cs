using FabricRag.Stack.Benchmarks;
using FabricRag.Stack.Benchmarks.Compare;

var run = args switch
{
    ["compare", var earlier, var set] => CompareBenchmark.RunAsync(earlier, set),
    ["compare", var earlier, var set, var count] when IsCount(count, out var turns) => CompareBenchmark.RunAsync(earlier, set, turns),
    ["soak", var set] => SoakBenchmark.RunAsync(set),
    ["soak", var set, var count] when IsCount(count, out var minutes) => SoakBenchmark.RunAsync(set, minutes),
    ["ingest", var set] => IngestBenchmark.RunAsync(set),
    ["ingest", var set, var count] when IsCount(count, out var files) => IngestBenchmark.RunAsync(set, files),
    ["wait", var smallFiles, var largeFiles] => WaitBenchmark.RunAsync(smallFiles, largeFiles),
    ["load", var set] => LoadBenchmark.RunAsync(set),
    ["ask", var set, var collection, var query, var otherQuery] => AskBenchmark.RunAsync(set, collection, query, otherQuery),
    ["replicas"] => ReplicaBenchmark.RunAsync(),
    _ => null,
};

if (run is null)
{
    await Console.Error.WriteLineAsync("""
        Usage: compare COMMIT SET [TURNS]
               soak SET [MINUTES]
               ingest SET [FILES]
               wait SET_OF_SMALL_FILES SET_OF_LARGE_FILES
               load SET
               ask SET COLLECTION QUERY OTHER_QUERY
               replicas
        A SET is a folder with questions.jsonl, and docs/ or corpus.jsonl. A COMMIT may also be the folder of a checkout.
        """);
    return 2;
}

await run;
return 0;

static bool IsCount(string text, out int count) => int.TryParse(text, out count) && count > 0;
