using System.Globalization;
using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Documents;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Jobs;

internal sealed class JobEndpoint(CatalogStore catalog, JobWatcher watcher, TimeProvider time) : JobService.JobServiceBase
{
    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var collection = caller.Readable(request.Collection);
        List<JobState> states = request.States.Count > 0 ? [.. request.States] : [.. Enum.GetValues<JobState>()];
        List<JobKind> kinds = request.Kinds.Count > 0 ? [.. request.Kinds] : [.. Enum.GetValues<JobKind>()];

        var (jobs, next) = await Paging.ReadAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => catalog.ReadAsync(db =>
            {
                var before = after is null ? long.MaxValue : long.TryParse(after, CultureInfo.InvariantCulture, out var sequence) ? sequence : throw Paging.InvalidToken();
                return db.Jobs
                    .Where(job => job.CollectionName == collection && job.Sequence < before && states.Contains(job.State) && kinds.Contains(job.Kind))
                    .Where(job => !request.WithResult || db.TableJobs.Any(table => table.JobId == job.Id))
                    .OrderByDescending(job => job.Sequence)
                    .Take(count)
                    .ToListAsync(context.CancellationToken);
            }),
            job => job.Sequence.ToString(CultureInfo.InvariantCulture),
            job => job.IsVisibleTo(caller));
        return new() { Jobs = { jobs.Select(job => job.ToMessage()) }, NextPageToken = next };
    }

    public override async Task WatchJobs(WatchJobsRequest request, IServerStreamWriter<WatchJobsResponse> responseStream, ServerCallContext context)
    {
        if (request.Ids.Count > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("ids", $"One call watches up to {Paging.MaxItems} jobs.");
        }

        await using var news = watcher.WatchAsync([.. request.Ids], Caller.Of(context), context.CancellationToken).GetAsyncEnumerator();
        while (await responseStream.KeepAliveAsync(news.MoveNextAsync().AsTask(), time))
        {
            foreach (var batch in Frames.Batch(news.Current))
            {
                await responseStream.WriteAsync(new() { Jobs = { batch } }, context.CancellationToken);
            }
        }
    }

    public override Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context) => ChangeAsync(request.Id, context, (db, job) =>
    {
        if (job.State > JobState.Running || job.Committing)
        {
            throw DomainErrors.FailedPrecondition(job.State > JobState.Running ? "The job has ended." : "The job is past the point where it can be stopped.");
        }

        db.Cancel(job);
    });

    public override Task<Job> RetryJob(RetryJobRequest request, ServerCallContext context) => ChangeAsync(request.Id, context, (_, job) =>
    {
        if (job.State is not (JobState.Failed or JobState.Cancelled))
        {
            throw DomainErrors.FailedPrecondition("Only a failed or cancelled job can be retried.");
        }

        job.Retry();
    });

    private async Task<Job> ChangeAsync(string id, ServerCallContext context, Action<CatalogContext, JobRecord> change)
    {
        var caller = Caller.Of(context);
        var changed = await catalog.WriteAsync(async db =>
        {
            var seen = await db.Jobs.AsNoTracking().Where(job => job.Id == id).ToListAsync(context.CancellationToken);
            var job = (await db.OpenJobsAsync(seen, context.CancellationToken)).SingleOrDefault();
            if (job is null || !job.IsVisibleTo(caller))
            {
                throw JobWatcher.NoSuchJob();
            }

            caller.Writable(job.CollectionName);
            change(db, job);
            return job;
        }, context.CancellationToken);
        return changed.ToMessage();
    }
}
