using System.Diagnostics;
using FabricRag.ServiceDefaults.Telemetry;

namespace FabricRag.Pipeline.Jobs;

/// <summary>Gives each job a trace of its own, which all its attempts continue.</summary>
internal static class JobTraces
{
    /// <summary>Begins a trace, linked to the call that asked for the job, since a call may bring thousands.</summary>
    public static string? Start()
    {
        var call = Activity.Current;
        Activity.Current = null;
        var root = StageMeter.Activities.StartActivity(
            "accept", ActivityKind.Producer, parentContext: default, links: call is null ? null : [new(call.Context)]);
        root?.Dispose();
        Activity.Current = call;
        return root?.Id;
    }

    /// <summary>Starts an attempt in each job's trace.</summary>
    public static DocumentSpans Continue(List<RunningJob> jobs)
    {
        var attempts = new DocumentSpans("attempt", jobs.Select(job => job.Record.TraceParent));
        foreach (var (job, span) in jobs.Zip(attempts.Spans))
        {
            span?.SetTag("fabricrag.job.id", job.Record.Id).SetTag("fabricrag.job.attempt", job.Record.Attempts);
            job.Span = span;
        }

        return attempts;
    }
}
