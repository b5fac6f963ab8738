using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Collections;

internal sealed class CollectionManager(CatalogStore catalog, JobWatcher watcher)
{
    /// <summary>Deletes through a job, so that it finishes even if this process or its caller does not.</summary>
    public async Task DeleteAsync(string name, CancellationToken cancellationToken)
    {
        var deletion = await catalog.WriteAsync(async db =>
        {
            await db.LockAsync(name, documents: null, cancellationToken);
            (await FindAsync(db, name, cancellationToken)).Deleting = true;

            // One deletion at a time: a second one's later revision could wipe the name's next use.
            var unfinished = await db.UnfinishedJobs.Where(job => job.CollectionName == name).ToListAsync(cancellationToken);
            if (unfinished.Find(job => job is { Kind: JobKind.Delete, DocumentName: "" }) is { } running)
            {
                return running;
            }

            // Even a job that is committing need not be waited for, since the drop fences its write.
            unfinished.ForEach(job => job.Release(JobState.Cancelled, "The collection was deleted."));
            return db.Jobs.Add(new()
            {
                Sequence = await db.NextSequenceAsync(cancellationToken),
                Kind = JobKind.Delete,
                Lane = Lane.Deletions,
                CollectionName = name,
                Size = JobScheduler.RunsAlone,
                Committing = true,
                TraceParent = JobTraces.Start(),
                CreatedAt = db.Now,
            }).Entity;
        }, cancellationToken);

        if (await watcher.WatchAsync([deletion.Id], Caller.Owner, cancellationToken).LastAsync(cancellationToken) is [{ State: not JobState.Succeeded } failed])
        {
            throw DomainErrors.FailedPrecondition($"The collection is only partly deleted, so delete it again. {failed.Error}");
        }
    }

    private static async Task<CollectionRecord> FindAsync(CatalogContext db, string name, CancellationToken cancellationToken) =>
        await db.Collections.SingleOrDefaultAsync(collection => collection.Name == name, cancellationToken) ?? throw DomainErrors.NotFound($"There is no collection '{name}'.");
}
