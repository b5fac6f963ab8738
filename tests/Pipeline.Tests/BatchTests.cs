using System.Collections.Concurrent;
using System.Diagnostics;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Telemetry;
using OpenTelemetry;
using OpenTelemetry.Trace;

namespace FabricRag.Pipeline.Tests;

/// <summary>Small files share their stage calls, and still end each in its own way.</summary>
/// <remarks>These run by themselves, since a tracer listens to the whole process.</remarks>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(BatchTests))]
public sealed class BatchTests : PipelineTest
{
    private const int Files = 60;

    public override ValueTask InitializeAsync()
    {
        Stages.Model.Remote = false;
        return base.InitializeAsync();
    }

    [Fact]
    public async Task Each_file_gets_its_own_reply_whatever_its_size()
    {
        var large = Lines(100, new string('x', 700));

        var jobs = await Calls.IngestAsync(Notes().Append(("large.txt", large)));

        Assert.All(jobs, job => Assert.Equal(JobState.Succeeded, job.State));
        Assert.All(Notes(), note => Assert.Equal([note.Text], Stages.TextsOf(note.Name)));
        Assert.Equal(large.Split('\n'), Stages.TextsOf("large.txt"));
        Assert.Contains(Stages.BatchSizes, files => files > 1);
    }

    [Fact]
    public async Task A_refusal_fails_its_file_alone_and_is_not_tried_again()
    {
        var jobs = await Calls.IngestAsync([.. Notes(), ("bad.txt", "damaged"), ("tool.exe", "unsupported")]);

        Assert.Equal(Files, jobs.Count(job => job.State == JobState.Succeeded));
        Assert.Equal(
            [(JobState.Failed, "The file is damaged."), (JobState.Skipped, "This is no document.")],
            jobs[Files..].Select(job => (job.State, job.Error)));
        Assert.Equal(Files + 2, Stages.Extracted.Count);
    }

    [Fact]
    public async Task A_transient_failure_repeats_its_file_alone_and_a_bug_fails_it_alone()
    {
        ConcurrentDictionary<string, int> writes = [];
        Stages.OnReplace = header => (header.Document, writes.AddOrUpdate(header.Document, 1, (_, count) => count + 1)) switch
        {
            ("40.txt", 1) => throw DomainErrors.Unavailable("Busy."),
            ("41.txt", _) => throw new InvalidOperationException("A bug."),
            _ => Task.CompletedTask,
        };

        var jobs = await Calls.IngestAsync(Notes());

        Assert.Equal(["41.txt"], jobs.Where(job => job.State != JobState.Succeeded).Select(job => job.Document));
        Assert.All(jobs, job => Assert.Equal(1, job.Attempts));
        Assert.Equal(
            ["40.txt"], writes.Where(write => write is { Value: > 1, Key: not "41.txt" }).Select(write => write.Key));
    }

    [Theory]
    [InlineData(ErrorKind.DeadlineExceeded)]
    [InlineData(ErrorKind.Internal)]
    public async Task A_file_that_spoils_a_whole_call_ends_up_alone_and_takes_no_others_with_it(ErrorKind kind)
    {
        await RestartWithAsync("MaxAttempts", "3");
        Stages.OnExtract = (names, _) =>
            names.Contains("3.txt") ? throw new DomainException(kind, "Spoilt.") : Task.CompletedTask;

        var jobs = await Calls.IngestAsync(Notes().Take(8));

        Assert.Equal(["3.txt"], jobs.Where(job => job.State != JobState.Succeeded).Select(job => job.Document));
    }

    [Fact]
    public async Task Traced_files_share_calls_too_and_each_trace_has_its_stages()
    {
        ConcurrentQueue<Activity> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == StageMeter.Name,
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);

        await Calls.IngestAsync(Notes());
        await Pipeline.StopAsync();

        var attempts = spans.Where(span => span.OperationName == "attempt").ToList();
        Assert.Contains(Stages.BatchSizes, files => files > 1);
        Assert.Equal(Files, attempts.DistinctBy(span => span.TraceId).Count());
        Assert.All(attempts, attempt => Assert.Equal(3, spans.Count(span => span.ParentSpanId == attempt.SpanId)));
    }

    [Fact]
    public void A_flood_of_jobs_is_traced_only_in_part_and_the_rest_begin_no_traces_of_their_own()
    {
        using var tracer = Sdk.CreateTracerProviderBuilder()
            .AddSource(StageMeter.Name)
            .SetSampler(RateLimitedSampler.Create())
            .Build();
        var parents = Enumerable.Range(0, 1000).Select(_ => JobTraces.Start()).ToList();

        var unsampled = parents.FindAll(
            parent => !ActivityContext.Parse(parent!, null).TraceFlags.HasFlag(ActivityTraceFlags.Recorded));
        using var attempt = new DocumentSpans("attempt", [unsampled[0]]);
        using var call = StageMeter.Activities.StartActivity("call");

        Assert.InRange(unsampled.Count, 500, 1000);
        Assert.Equal((unsampled[0]![3..35], false), (Activity.Current?.TraceId.ToString(), Activity.Current?.Recorded));
    }

    private static IEnumerable<(string Name, string Text)> Notes() =>
        Enumerable.Range(0, Files).Select(number => ($"{number}.txt", $"note {number}"));
}
