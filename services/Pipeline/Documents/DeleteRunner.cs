using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Stages;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Documents;

/// <summary>
/// Removes a document, or a whole collection. The catalog forgets it last, so that a crash leaves nothing untracked.
/// </summary>
/// <remarks>
/// Each step touches only what is older than the job, so a replica that was thought dead cannot harm a reused name.
/// </remarks>
internal sealed class DeleteRunner(CatalogStore catalog, IndexerStage indexer, IBlobStore blobs) : IJobRunner
{
    public JobKind Kind => JobKind.Delete;

    public Task RunAsync(RunningBatch batch, CancellationToken cancellationToken) =>
        batch.ForEachAsync(batch.Active, job => job.Record.DocumentName.Length == 0
            ? DeleteCollectionAsync(job, cancellationToken)
            : DeleteDocumentAsync(job, cancellationToken));

    private async Task DeleteDocumentAsync(RunningJob job, CancellationToken cancellationToken)
    {
        var (collection, revision) = (job.Record.CollectionName, job.Record.Sequence);
        await indexer.DeleteAsync(
            new() { Collection = collection, Document = job.Record.DocumentName, Revision = revision },
            cancellationToken);

        var versions = job.Record.Document?.Versions.Where(version => version.Revision < revision) ?? [];
        await DeleteBlobsAsync(versions.Select(version => version.Original), cancellationToken);

        job.RecordResultAsync = async (db, row) =>
        {
            // An upload since the deletion keeps the document's row, so what hangs on it is removed by name.
            if (row.Document is { } document)
            {
                await db.Extractions.Where(extraction => extraction.DocumentId == document.Id).ExecuteDeleteAsync();
                await db.Embeddings.Where(embedding => embedding.DocumentId == document.Id).ExecuteDeleteAsync();
                await db.PictureDescriptions.Where(kept => kept.DocumentId == document.Id).ExecuteDeleteAsync();
                await db.PurgeSavedTextAsync(db.Documents.Where(deleted => deleted.Id == document.Id));
                document.CreatedAt = db.Now;
                db.RemoveVersions(document, version => version.Revision < revision);
            }
        };
    }

    private async Task DeleteCollectionAsync(RunningJob job, CancellationToken cancellationToken)
    {
        var (name, revision) = (job.Record.CollectionName, job.Record.Sequence);

        // An older release may have queued the deletion twice, and the name may be in use again.
        var deleting = await catalog.ReadAsync(db =>
            db.Collections.AnyAsync(collection => collection.Name == name && collection.Deleting, cancellationToken));
        if (!deleting)
        {
            return;
        }

        await indexer.DropAsync(new() { Collection = name, Revision = revision }, cancellationToken);
        var originals = await catalog.ReadAsync(db => db.DocumentsOf(name)
            .SelectMany(document => document.Versions)
            .Where(version => version.Revision < revision)
            .Select(version => version.Original)
            .ToListAsync(cancellationToken));
        await DeleteBlobsAsync(originals, cancellationToken);

        job.RecordResultAsync = async (db, _) =>
        {
            await db.PurgeSavedTextAsync(
                db.Documents.Where(document => document.CollectionName == name && document.Collection.Deleting));
            await db.Jobs
                .Where(other => other.CollectionName == name && other.Sequence < revision && other.DocumentName != "")
                .ExecuteDeleteAsync();
            await db.Collections.Where(collection => collection.Name == name && collection.Deleting)
                .ExecuteDeleteAsync();
        };
    }

    private Task DeleteBlobsAsync(IEnumerable<string> keys, CancellationToken cancellationToken) =>
        Parallel.ForEachAsync(keys.Distinct(), cancellationToken, (key, token) => new(blobs.DeleteAsync(key, token)));
}
