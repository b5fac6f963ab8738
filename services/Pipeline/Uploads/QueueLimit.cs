using FabricRag.Pipeline.Catalog;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;

namespace FabricRag.Pipeline.Uploads;

/// <summary>Bounds the backlog.</summary>
internal sealed class QueueLimit(CatalogStore catalog, IOptions<PipelineOptions> options)
{
    public async Task RequireRoomAsync(CancellationToken cancellationToken)
    {
        var waiting = await catalog.ReadAsync(db => db.Jobs.CountAsync(job => job.State == JobState.Queued, cancellationToken));
        if (waiting >= options.Value.MaxQueuedJobs)
        {
            throw DomainErrors.ResourceExhausted($"The queue is full: {waiting} jobs are waiting.", TimeSpan.FromSeconds(5));
        }
    }
}
