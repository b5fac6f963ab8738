using FabricRag.Pipeline.Catalog;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using Wolverine.Runtime;

namespace FabricRag.Pipeline.Jobs;

/// <summary>
/// Finds jobs that no message stands for: those that an older release left, and those whose message reached two
/// replicas, one of which finished it while the other died. It also gives a new replica a share of the backlog.
/// </summary>
internal sealed class JobRecovery(
    CatalogStore catalog,
    ICatalogProvider database,
    JobLedger ledger,
    IWolverineRuntime wolverine,
    IOptions<PipelineOptions> options,
    TimeProvider time,
    ILogger<JobRecovery> logger) : PeriodicService(TimeSpan.Zero, 2 * options.Value.Lease, time, logger)
{
    public override async Task SweepAsync(CancellationToken cancellationToken)
    {
        if (database.IsShared)
        {
            await ReleaseJobsOfDeadReplicasAsync(cancellationToken);
        }

        await catalog.WriteAsync(
            async db => db.Outbox.AddRange(await db.ReadyJobs.Select(job => job.Lane).Distinct().ToListAsync(cancellationToken)),
            cancellationToken);
    }

    private async Task ReleaseJobsOfDeadReplicasAsync(CancellationToken cancellationToken)
    {
        var batches = await catalog.ReadAsync(db => db.Jobs.Where(job => job.State == JobState.Running)
            .Select(job => new { job.Claim, job.Node }).Distinct().ToListAsync(cancellationToken));
        var alive = await wolverine.Storage.Nodes.LoadAllNodesAsync(cancellationToken);
        foreach (var batch in batches.Where(batch => alive.All(node => node.NodeId.ToString() != batch.Node)))
        {
            await ledger.ReleaseAsync(batch.Claim!);
        }
    }
}
