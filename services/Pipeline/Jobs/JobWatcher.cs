using System.Runtime.CompilerServices;
using System.Threading.Channels;
using FabricRag.Pipeline.Catalog;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Jobs;

/// <summary>Follows jobs to their ends.</summary>
internal sealed class JobWatcher(CatalogStore catalog, ICatalogProvider database, TimeProvider time)
{
    // Other replicas' changes show only in the catalog. Alone, the look makes up for changes that a slow caller missed.
    private readonly TimeSpan _poll = TimeSpan.FromSeconds(database.IsShared ? 0.5 : 10);

    public static DomainException NoSuchJob() => DomainErrors.NotFound("There is no such job.");

    /// <summary>Gives all the jobs as they stand, then those that change, until all have ended.</summary>
    public async IAsyncEnumerable<List<Job>> WatchAsync(
        HashSet<string> ids, Caller caller, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var lastSeen = ids.ToDictionary(id => id, _ => DateTime.MinValue);

        // Null asks for a look in the catalog. One comes first, since it also checks that the caller may see the jobs.
        var changes = Channel.CreateBounded<JobRecord?>(4 * Paging.MaxItems);
        changes.Writer.TryWrite(null);
        using var timer = time.CreateTimer(_ => changes.Writer.TryWrite(null), null, _poll, _poll);
        Action<JobRecord> listener = job => _ = ids.Contains(job.Id) && changes.Writer.TryWrite(job);
        catalog.JobChanged += listener;
        try
        {
            while (lastSeen.Count > 0 && await changes.Reader.WaitToReadAsync(cancellationToken))
            {
                var changed = changes.Reader.Drain(int.MaxValue);
                var jobs = changed.Contains(null)
                    ? await ReadAsync([.. lastSeen.Keys], caller, cancellationToken)
                    : changed.OfType<JobRecord>();
                var news = jobs.OrderByDescending(job => job.UpdatedAt).DistinctBy(job => job.Id)
                    .Where(job => job.UpdatedAt > lastSeen.GetValueOrDefault(job.Id, DateTime.MaxValue))
                    .OrderBy(job => job.Sequence)
                    .ToList();
                news.ForEach(job => lastSeen[job.Id] = job.UpdatedAt);
                news.FindAll(job => job.State > JobState.Running).ForEach(job => lastSeen.Remove(job.Id));
                if (news.Count > 0)
                {
                    yield return news.ConvertAll(job => job.ToMessage());
                }
            }
        }
        finally
        {
            catalog.JobChanged -= listener;
        }
    }

    private async Task<List<JobRecord>> ReadAsync(List<string> ids, Caller caller, CancellationToken cancellationToken)
    {
        var jobs = await catalog.ReadAsync(db => db.Jobs.Where(job => ids.Contains(job.Id)).ToListAsync(cancellationToken));
        return jobs.Count == ids.Count && jobs.TrueForAll(job => job.IsVisibleTo(caller)) ? jobs : throw NoSuchJob();
    }
}
