using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Listing;

/// <summary>The uploads that left no document, as their jobs tell of them.</summary>
internal sealed class SkippedUploads(CatalogStore catalog)
{
    public async Task<ListJobsResponse> ListAsync(
        string collection, ListSkippedUploadsRequest request, Viewer viewer, CancellationToken cancellationToken)
    {
        var (jobs, next) = await Paging.ReadAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => catalog.ReadAsync(db =>
            {
                var before = after is null ? long.MaxValue : Paging.ParseKey(after).Number;
                return Listed(db, collection)
                    .Where(job => job.Sequence < before)
                    .OrderByDescending(job => job.Sequence)
                    .Take(count)
                    .ToListAsync(cancellationToken);
            }),
            job => Paging.KeyOf(job.Sequence, ""),
            job => job.IsVisibleTo(viewer));
        return new() { Jobs = { jobs.Select(job => job.ToMessage()) }, NextPageToken = next };
    }

    /// <summary>Dismisses these jobs, or all with no ids, and gives how many there were.</summary>
    public Task<int> DismissAsync(
        string collection, IList<string> jobIds, Viewer viewer, CancellationToken cancellationToken)
    {
        if (jobIds.Count > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("job_ids", $"One call takes up to {Paging.MaxItems} jobs.");
        }

        return catalog.WriteAsync(async db =>
        {
            var listed = await Listed(db, collection)
                .Select(job => new { job.Id, job.Readers })
                .ToListAsync(cancellationToken);
            var ids = listed.Where(job => viewer.IsIn(job.Readers)).Select(job => job.Id);
            var chosen = (jobIds.Count == 0 ? ids : ids.Intersect(jobIds)).ToList();
            return await db.Jobs.Where(job => EF.Parameter(chosen).Contains(job.Id))
                .ExecuteUpdateAsync(set => set.SetProperty(job => job.Dismissed, true), cancellationToken);
        }, cancellationToken);
    }

    private static IQueryable<JobRecord> Listed(CatalogContext db, string collection)
    {
        var skipped = db.Jobs.Where(job => job.CollectionName == collection && job.State == JobState.Skipped);
        var documents = db.Documents.Where(document => document.CollectionName == collection);
        return skipped.Where(job => !job.Dismissed)
            .Where(job => !skipped.Any(later => later.DocumentName == job.DocumentName && later.Sequence > job.Sequence))
            .Where(job => !documents.Any(document => document.Name == job.DocumentName));
    }
}
