using System.Diagnostics;
using FabricRag.Contracts.Stages;
using FabricRag.Embedder;
using FabricRag.Extractor;
using FabricRag.ServiceDefaults;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Stack.Benchmarks;

/// <summary>What the stack adds to the work that cannot be avoided: reading the files and embedding their chunks.</summary>
internal static class IngestBenchmark
{
    public static async Task RunAsync(string folder, int files = int.MaxValue)
    {
        using var set = new DataSet(folder, files);
        double first, again, warm, stackCpu;
        List<string> texts = [];
        await using (var stack = await new TestStack { Settings = { ["FabricRag:Pipeline:LoadSamples"] = "false" }, LongestCommand = Timeout.InfiniteTimeSpan }.StartAsync())
        {
            var idle = CpuTime.OfServices();
            first = await TimeAsync(async () => (await stack.RunCliAsync("ingest", set.Folder, "--json")).Json());
            var busy = CpuTime.OfServices();
            var spent = busy.ToDictionary(pair => pair.Key, pair => pair.Value - idle.GetValueOrDefault(pair.Key));
            Console.WriteLine(string.Join(", ", spent.Select(pair => $"{pair.Key} {pair.Value:F1} s of CPU")));
            stackCpu = spent.Values.Sum();
            again = await TimeAsync(async () => (await stack.RunCliAsync("ingest", set.Folder, "--json")).Json());
            warm = await TimeAsync(async () => (await stack.RunCliAsync("ingest", set.Folder, "--collection", "second", "--json")).Json());
            foreach (var file in set.Files)
            {
                texts.AddRange((await stack.Pipeline().ReadChunksAsync(Path.GetFileName(file))).Select(chunk => chunk.EmbeddingText()).Distinct());
            }
        }

        var (extraction, embedding, bareCpu) = await TimeBareAsync(set.Files, texts);
        Console.WriteLine($"{set.Files.Length} files, {texts.Count} chunks");
        Console.WriteLine($"bare          {extraction + embedding,7:F1} s  (extraction {extraction:F1}, embedding {embedding:F1})");
        Console.WriteLine($"whole stack   {first,7:F1} s  {first / (extraction + embedding):F2} times bare");
        if (OperatingSystem.IsLinux())
        {
            Console.WriteLine($"CPU time      {stackCpu,7:F1} s  {stackCpu / bareCpu:F2} times bare ({bareCpu:F1} s)");
        }

        Console.WriteLine($"warm stack    {warm,7:F1} s  {warm / (extraction + embedding):F2} times bare, into a second collection");
        Console.WriteLine($"unchanged     {again,7:F1} s  {again / first:P1} of the first time");
    }

    /// <summary>The same providers in this process, on all cores, with no gRPC, chunking, storage or index.</summary>
    private static async Task<(double Extraction, double Embedding, double Cpu)> TimeBareAsync(string[] files, List<string> texts)
    {
        await using var host = await ServiceHost.StartAsync(ServiceRole.Stage, builder => builder.AddEmbedder().AddExtractor(), _ => { });
        var extractor = host.Services.GetRequiredService<IExtractionProvider>();
        var embedder = host.Services.GetRequiredService<IEmbeddingProvider>();
        var before = CpuTime.OfThisProcess();
        return (
            await TimeAsync(() => Parallel.ForEachAsync(files, async (file, token) => await extractor.ExtractAsync(new(file, Path.GetFileName(file)), token))),
            await TimeAsync(() => Parallel.ForEachAsync(texts.Chunk(64), async (batch, token) => await embedder.EmbedAsync(new() { Texts = { batch }, Side = EmbeddingSide.Document }, token))),
            CpuTime.OfThisProcess() - before);
    }

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
