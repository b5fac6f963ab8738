using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Collections;
using FabricRag.Pipeline.Conversations;
using FabricRag.Pipeline.Tables;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace FabricRag.Pipeline;

/// <summary>
/// Finishes a reindex that was cut short, and removes replaced originals, the remains of broken uploads, and old jobs,
/// conversations and feedback.
/// </summary>
internal sealed class Janitor(
    CatalogStore catalog,
    IBlobStore blobs,
    Spool spool,
    Reindexer reindexer,
    IOptions<PipelineOptions> options,
    IOptions<ConversationOptions> retention,
    TimeProvider time,
    ILogger<Janitor> logger) : PeriodicService(Interval, Interval, time, logger)
{
    private const int BlobsAtOnce = 500;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30);

    public override async Task SweepAsync(CancellationToken cancellationToken)
    {
        await reindexer.ResumeAsync(cancellationToken);
        spool.RemoveAbandoned();
        await catalog.WriteAsync(db => db.RemoveOrphanedTablesAsync(cancellationToken), cancellationToken);
        while (await RemoveBlobsAsync(cancellationToken) == BlobsAtOnce)
        {
        }

        // The latest job of a failed document stays, since a retry needs it.
        await catalog.WriteAsync(db =>
        {
            var cutoff = db.Now - options.Value.KeepJobs;
            return db.Jobs
                .Where(job => job.State > JobState.Running && job.UpdatedAt < cutoff)
                .Where(job => !db.Documents.Any(document => document.Id == job.DocumentId && document.JobId == job.Id && document.Status != DocumentStatus.Ready))
                .ExecuteDeleteAsync(cancellationToken);
        }, cancellationToken);
        await catalog.WriteAsync(db => db.RemoveExpiredTextAsync(retention.Value, cancellationToken), cancellationToken);
        await catalog.TidyAsync(cancellationToken);
    }

    private async Task<int> RemoveBlobsAsync(CancellationToken cancellationToken)
    {
        var keys = await catalog.ReadAsync(db =>
        {
            var now = db.Now;
            return db.Garbage.Where(blob => blob.DueAt <= now).OrderBy(blob => blob.DueAt).Select(blob => blob.Key).Take(BlobsAtOnce).ToListAsync(cancellationToken);
        });
        if (keys.Count > 0)
        {
            await Parallel.ForEachAsync(keys, cancellationToken, (key, token) => new(blobs.DeleteAsync(key, token)));
            await catalog.WriteAsync(async db =>
            {
                await db.Extractions.Where(extraction => keys.Contains(extraction.Original)).ExecuteDeleteAsync(cancellationToken);
                await db.Garbage.Where(blob => keys.Contains(blob.Key)).ExecuteDeleteAsync(cancellationToken);
            }, cancellationToken);
        }

        return keys.Count;
    }
}
