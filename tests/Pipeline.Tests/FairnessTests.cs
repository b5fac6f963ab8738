using System.Text;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Uploads;

namespace FabricRag.Pipeline.Tests;

/// <summary>Who waits for whom. The Extractor holds bulk work here, so no test depends on time.</summary>
public sealed class FairnessTests : PipelineTest
{
    private static readonly byte[] Large = Encoding.UTF8.GetBytes(new string('x', (int)ExpressAllowance.Bytes + 1));

    private PipelineCalls Other => new(Pipeline.Host.Channel, "other");

    public override ValueTask InitializeAsync()
    {
        Pipeline.Settings["FabricRag:Pipeline:Workers"] = "2";
        return base.InitializeAsync();
    }

    [Fact]
    public async Task A_small_upload_an_update_and_a_deletion_wait_for_neither_a_backlog_nor_large_files()
    {
        var gate = new Gate();
        Stages.OnExtract = (names, token) => names.Exists(name => name.StartsWith("held", StringComparison.Ordinal))
            ? gate.PassAsync(token)
            : Task.CompletedTask;
        var filler = new byte[JobScheduler.BatchBytes];
        await Calls.UploadAsync(
        [
            .. Enumerable.Range(0, ExpressAllowance.Files)
            .Select(number => ($"first-{number}.txt", "text"u8.ToArray())),
            .. Enumerable.Range(0, 3).Select(number => ($"held-small-{number}.txt", filler)),
            .. Enumerable.Range(0, 3).Select(number => ($"held-large-{number}.txt", Large)),
        ]);
        await gate.Reached;

        Job[] jobs =
        [
            await Other.IngestAsync("a.txt", "text"),
            await Calls.IngestAsync("a.txt", "text"),
            await Calls.WaitAsync(await Calls.UpdateAsync(new() { Name = "a.txt", Tags = new() })),
            await Calls.WaitAsync(await Calls.DeleteAsync("a.txt")),
        ];
        var waiting = await Calls.GetAsync("held-large-2.txt");
        gate.Open();

        Assert.All(jobs, job => Assert.Equal(JobState.Succeeded, job.State));
        Assert.Equal(
            new() { Reason = WaitReason.Worker, Detail = "Waiting for a worker, in turn with other large files." },
            waiting.Wait);
    }

    [Fact]
    public async Task A_small_upload_does_not_wait_for_a_bulk_load_that_comes_a_file_at_a_time()
    {
        using var started = new SemaphoreSlim(0);
        var gate = new Gate();
        Stages.OnExtract = (names, token) =>
        {
            started.Release();
            return names.Contains("a.txt") ? Task.CompletedTask : gate.PassAsync(token);
        };
        foreach (var name in new[] { "held-1.txt", "held-2.txt" })
        {
            await Calls.UploadAsync([(name, "text"u8.ToArray())], bulk: true);
            Assert.True(await started.WaitAsync(PipelineCalls.Patience, TestContext.Current.CancellationToken));
        }

        var small = await Calls.IngestAsync("a.txt", "text");
        gate.Open();

        Assert.Equal(JobState.Succeeded, small.State);
    }

    [Fact]
    public async Task A_freed_worker_goes_to_the_collection_that_has_the_fewest()
    {
        var gates = new[] { new Gate(), new Gate() };
        Stages.OnExtract = (names, token) => names[0] switch
        {
            "0.txt" => gates[0].PassAsync(token),
            "1.txt" => gates[1].PassAsync(token),
            _ => Task.CompletedTask,
        };
        var early = await Calls.UploadAsync(Enumerable.Range(0, 4).Select(number => ($"{number}.txt", Large)));
        await Task.WhenAll(gates.Select(gate => gate.Reached));
        await Other.UploadAsync([("x.txt", Large), ("y.txt", Large)]);

        gates[0].Open();
        await Calls.WaitAsync(early[3].Job);
        gates[1].Open();

        Assert.Equal(["0.txt", "x.txt", "y.txt", "2.txt", "3.txt"], Stages.Extracted.Take(5));
    }

    [Fact]
    public async Task Collections_take_turns_at_a_single_worker()
    {
        await RestartWithAsync("Workers", "1");
        var gate = new Gate();
        Stages.OnExtract = (_, token) => gate.PassAsync(token);
        var early = await Calls.UploadAsync(Enumerable.Range(0, 3).Select(number => ($"{number}.txt", Large)));
        await gate.Reached;
        await Other.UploadAsync([("x.txt", Large), ("y.txt", Large)]);

        gate.Open();
        await Calls.WaitAsync(early[2].Job);

        Assert.Equal(["0.txt", "x.txt", "1.txt", "y.txt", "2.txt"], Stages.Extracted);
    }
}
