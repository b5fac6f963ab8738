using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Calls;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Tables;

internal static class TableExtensions
{
    public static void AddTables(this WebApplicationBuilder builder) => builder.Services
        .AddStage<QueryService.QueryServiceClient>("query").AddSingleton<ChatStage>()
        .AddSingleton<TableIntake>()
        .AddSingleton<TableJobs>()
        .AddSingleton<TableResults>()
        .AddSingleton<TablePreviews>()
        .AddSingleton<RowChunker>()
        .AddSingleton<IJobRunner, PromptRunner>()
        .AddSingleton<IJobRunner, EmbedRunner>();

    /// <summary>Removes the inputs and results of these jobs.</summary>
    public static async Task RemoveTablesAsync(this CatalogContext db, IQueryable<TableJobRecord> tables, CancellationToken cancellationToken)
    {
        // No collection has this name. Its lock keeps two replicas from giving up the same input.
        await db.LockAsync("/tables", documents: null, cancellationToken);
        db.Garbage.AddRange((await tables.Select(table => table.Input).ToListAsync(cancellationToken)).Select(key => new GarbageRecord(key, db.Now)));
        await tables.ExecuteDeleteAsync(cancellationToken);
    }

    /// <summary>Removes the inputs and results of jobs that have expired, or that went with their collection.</summary>
    public static Task RemoveOrphanedTablesAsync(this CatalogContext db, CancellationToken cancellationToken) =>
        db.RemoveTablesAsync(db.TableJobs.Where(table => !db.Jobs.Any(job => job.Id == table.JobId)), cancellationToken);
}
