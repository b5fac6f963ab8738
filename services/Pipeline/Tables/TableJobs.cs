using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Documents;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Uploads;
using FabricRag.ServiceDefaults.Access;
using Google.Protobuf;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Tables;

/// <summary>The jobs on tables in the catalog. The same work is one job, so sending it again never pays twice.</summary>
internal sealed class TableJobs(CatalogStore catalog, IBlobStore blobs, QueueLimit limit)
{
    private const int PageSize = 1000;

    /// <summary>Queues the work that <paramref name="draft"/> describes, which has no id, fingerprint or input yet.</summary>
    public async Task<(Job Job, bool Resumed)> SubmitAsync(JobKind kind, TableJobRecord draft, SpooledFile file, Caller caller, CancellationToken cancellationToken)
    {
        var header = draft.Request.Header;
        var work = new PromptTableRequest(draft.Request) { Header = new(header) { BatchSize = 0 } };
        var fingerprint = SHA256.HashData([.. Encoding.UTF8.GetBytes($"{kind}\n{draft.Owner}\n{draft.Model}\n{file.Sha256}\n"), .. work.ToByteArray()]);
        var table = draft with { Fingerprint = Convert.ToHexStringLower(fingerprint), Input = BlobKeys.New(header.Collection) };

        // The blob counts as garbage until a job refers to it, so a crash between the two steps leaves no orphan.
        await limit.RequireRoomAsync(cancellationToken);
        await catalog.WriteAsync(db => db.Garbage.AddAsync(GarbageRecord.Unclaimed(table.Input, db.Now), cancellationToken).AsTask(), cancellationToken);
        await blobs.PutAsync([(table.Input, file)], cancellationToken);
        var (job, resumed) = await catalog.WriteAsync(async db =>
        {
            await db.LockAsync(header.Collection, [header.Name], cancellationToken);
            await db.RemoveOrphanedTablesAsync(cancellationToken);
            var earlier = await db.Jobs.SingleOrDefaultAsync(job => db.TableJobs.Any(other => other.JobId == job.Id && other.Fingerprint == table.Fingerprint), cancellationToken);
            return (earlier is null ? await QueueAsync(db, kind, table, caller, cancellationToken) : await ResumeAsync(db, earlier, table, cancellationToken), earlier is not null);
        }, cancellationToken);
        return (job.ToMessage(), resumed);
    }

    public Task<TableJobRecord> GetAsync(string jobId, CancellationToken cancellationToken) => catalog.ReadAsync(async db =>
        await db.TableJobs.SingleOrDefaultAsync(table => table.JobId == jobId, cancellationToken) ?? throw DomainErrors.NotFound("The job has no table: its input and result have been deleted."));

    /// <summary>A job of the caller's own that has ended.</summary>
    public Task<(JobRecord Job, TableJobRecord Table)> GetEndedAsync(string jobId, Caller caller, CancellationToken cancellationToken) =>
        catalog.ReadAsync(async db => (await FindEndedAsync(db, jobId, caller, cancellationToken), await GetAsync(jobId, cancellationToken)));

    /// <summary>A job of the caller's own, in any state.</summary>
    public Task<(JobRecord Job, TableJobRecord Table)> GetOwnAsync(
        string jobId, Caller caller, CancellationToken cancellationToken) => catalog.ReadAsync(async db =>
        (await FindOwnAsync(db, jobId, caller, cancellationToken), await GetAsync(jobId, cancellationToken)));

    /// <summary>How many of a job's texts there are up to the last one that has a result.</summary>
    public async Task<long> CountReachedAsync(TableJobRecord table, CancellationToken cancellationToken)
    {
        var last = await catalog.ReadAsync(db => db.TableResults.Where(result => result.JobId == table.JobId)
            .MaxAsync(result => (long?)result.Ordinal, cancellationToken));
        return last + 1 ?? 0;
    }

    public Task DeleteAsync(string jobId, Caller caller, CancellationToken cancellationToken) => catalog.WriteAsync(async db =>
    {
        // The same table may be sent again, which would start the job, so it is looked at once more under its lock.
        var seen = await FindEndedAsync(db, jobId, caller, cancellationToken);
        await db.LockAsync(seen.CollectionName, [seen.DocumentName], cancellationToken);
        await FindEndedAsync(db, jobId, caller, cancellationToken);
        await db.RemoveTablesAsync(db.TableJobs.Where(table => table.JobId == jobId), cancellationToken);
    }, cancellationToken);

    public Task<Stream> OpenInputAsync(TableJobRecord table, CancellationToken cancellationToken) => blobs.OpenOriginalAsync(table.Input, cancellationToken);

    /// <summary>Gives the result of each of a job's texts in turn, or null where it has none. One page is in memory at a time.</summary>
    public async IAsyncEnumerable<TableResultRecord?> ReadResultsAsync(TableJobRecord table, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (long start = 0; start < table.Texts; start += PageSize)
        {
            var end = Math.Min(table.Texts, start + PageSize);
            var page = await catalog.ReadAsync(db => db.TableResults
                .Where(result => result.JobId == table.JobId && result.Ordinal >= start && result.Ordinal < end).ToDictionaryAsync(result => result.Ordinal, cancellationToken));
            for (var ordinal = start; ordinal < end; ordinal++)
            {
                yield return page.GetValueOrDefault(ordinal);
            }
        }
    }

    private static async Task<JobRecord> FindEndedAsync(CatalogContext db, string jobId, Caller caller, CancellationToken cancellationToken)
    {
        var job = await FindOwnAsync(db, jobId, caller, cancellationToken);
        return job.State > JobState.Running
            ? job
            : throw DomainErrors.FailedPrecondition("The job has not ended. Wait for it, or cancel it.");
    }

    private static async Task<JobRecord> FindOwnAsync(
        CatalogContext db, string jobId, Caller caller, CancellationToken cancellationToken)
    {
        var job = await db.Jobs.AsNoTracking().SingleOrDefaultAsync(job => job.Id == jobId, cancellationToken);
        var owner = await db.TableJobs.Where(table => table.JobId == jobId).Select(table => table.Owner).SingleOrDefaultAsync(cancellationToken);
        if (job is null || !job.IsVisibleTo(caller) || (owner is not null && owner != caller.Id && !caller.Viewer.Unrestricted))
        {
            throw JobWatcher.NoSuchJob();
        }

        caller.Writable(job.CollectionName);
        return job;
    }

    private static async Task<JobRecord> QueueAsync(CatalogContext db, JobKind kind, TableJobRecord table, Caller caller, CancellationToken cancellationToken)
    {
        var job = db.Jobs.Add(new()
        {
            Sequence = await db.NextSequenceAsync(cancellationToken),
            Kind = kind,
            Lane = kind == JobKind.Prompt ? Lane.Prompts : Lane.Embeddings,
            CollectionName = table.Request.Header.Collection,
            DocumentName = table.Request.Header.Name,
            Readers = caller.Viewer.Principals.Contains(caller.Id) ? ReaderList.Join([caller.Id]) : "",

            // A small table can take hours.
            Size = JobScheduler.RunsAlone,
            Total = table.Texts,
            TraceParent = JobTraces.Start(),
            CreatedAt = db.Now,
        }).Entity;
        db.TableJobs.Add(table with { JobId = job.Id });
        await db.Garbage.Where(blob => blob.Key == table.Input).ExecuteDeleteAsync(cancellationToken);
        return job;
    }

    private static async Task<JobRecord> ResumeAsync(CatalogContext db, JobRecord job, TableJobRecord copy, CancellationToken cancellationToken)
    {
        var now = db.Now;
        await db.Garbage.Where(blob => blob.Key == copy.Input).ExecuteUpdateAsync(set => set.SetProperty(blob => blob.DueAt, now), cancellationToken);
        await db.TableJobs.Where(table => table.JobId == job.Id).ExecuteUpdateAsync(set => set.SetProperty(table => table.Request, copy.Request), cancellationToken);
        if (job.State > JobState.Running
            && (await db.TableResults.Where(result => result.JobId == job.Id && result.Error != "").ExecuteDeleteAsync(cancellationToken) > 0 || job.State != JobState.Succeeded))
        {
            job.Summary = null;
            job.Retry();
        }

        return job;
    }
}
