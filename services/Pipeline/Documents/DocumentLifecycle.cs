using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Jobs;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Documents;

/// <summary>
/// What users ask of a document. Each runs inside a catalog write, on a document that the write has opened.
/// </summary>
internal static class DocumentLifecycle
{
    private const string Overtaken = "A later upload or deletion took its place.";

    /// <summary>
    /// Queues a new file in place of any that is still on its way. The live one answers until the job succeeds.
    /// </summary>
    public static async Task<JobRecord> UploadAsync(
        this CatalogContext db, DocumentRecord document, StoredFile file, DocumentSettings settings, bool express)
    {
        // A deletion that has failed goes first again, since the new file may fail too.
        if (document.Status == DocumentStatus.Deleting && document.UnfinishedJobs.All(job => job.Kind != JobKind.Delete))
        {
            await db.DeleteAsync(document);
        }

        var readers = ReaderList.Join(settings.Readers);
        return await db.ReplaceAsync(document, [new(file, settings, readers, IsUpload: true, express)]);
    }

    /// <summary>
    /// Queues the document's newest file again, with changed settings. If another file answers meanwhile, that goes
    /// first, so that the change holds for it too should the newest fail.
    /// </summary>
    public static Task<JobRecord> RebuildAsync(
        this CatalogContext db, DocumentRecord document, Func<DocumentSettings, DocumentSettings> change, bool express)
    {
        var (answering, wanted) = (document.Answering, document.Wanted);
        List<VersionRecord> sources = answering is null || answering.Original == wanted.Original ? [wanted] : [answering, wanted];
        return db.ReplaceAsync(document, sources.ConvertAll(source =>
        {
            var settings = source.Settings.Clone();
            settings.Readers.Clear();
            settings.Readers.Add(ReaderList.Split(source.ReadersToInherit));
            var isUpload = source is { IsUpload: true, State: VersionState.Pending };
            var isRead = source.Original == answering?.Original;
            return new NewVersion(source.File, change(settings), source.ReadersToInherit, isUpload, express && isRead);
        }));
    }

    /// <summary>
    /// Queues a deletion. Nothing overtakes it, so an upload that follows cannot bring the old version back.
    /// </summary>
    public static async Task<JobRecord> DeleteAsync(this CatalogContext db, DocumentRecord document)
    {
        var readers = document.Latest.ReadersToInherit;
        Overtake(document);
        document.Versions.ForEach(version => version.Apply(VersionEvent.Delete));
        var job = await db.QueueAsync(document, JobKind.Delete, Lane.Deletions, readers, size: 0);
        (job.Committing, document.Status) = (true, DocumentStatus.Deleting);
        return job;
    }

    /// <summary>
    /// Removes versions and the originals that only they use. A document goes with its last version. Every change to a
    /// document's versions ends with this.
    /// </summary>
    public static void RemoveVersions(this CatalogContext db, DocumentRecord document, Predicate<VersionRecord> which)
    {
        var removed = document.Versions.FindAll(which);
        document.Versions.RemoveAll(removed.Contains);
        db.Versions.RemoveRange(removed);
        document.UpdateListing();

        var unused = removed.Select(version => version.Original)
            .Except(document.Versions.Select(version => version.Original));
        db.Garbage.AddRange(unused.Select(key => new GarbageRecord(key, db.Now)));
        if (document.Versions.Count == 0)
        {
            // Repeated deletions have no document left to wait their turn on.
            document.UnfinishedJobs.Where(job => job.Wait == WaitReason.EarlierJob).ToList().ForEach(job => job.Requeue());
            db.Documents.Remove(document);
        }
    }

    /// <summary>Gives a document's jobs its readers, since they show its name.</summary>
    public static Task ShowJobsToAsync(this CatalogContext db, DocumentRecord document, string readers) =>
        db.Jobs.Where(job => job.DocumentId == document.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(job => job.Readers, readers));

    /// <summary>Queues versions in place of all that can be replaced, and gives the job of the last.</summary>
    private static async Task<JobRecord> ReplaceAsync(
        this CatalogContext db, DocumentRecord document, List<NewVersion> versions)
    {
        Overtake(document);
        var replaced = document.Versions.FindAll(version => version.State.IsReplaceable());
        JobRecord job = null!;
        foreach (var (file, settings, earlierReaders, isUpload, express) in versions)
        {
            var readers = ReaderList.Join(settings.Readers);
            var jobReaders = readers.Length > 0 ? readers : earlierReaders;
            if (jobReaders.Length > 0 && document.Versions.Exists(version => version.Readers != jobReaders))
            {
                await db.ShowJobsToAsync(document, jobReaders);
            }

            var bulkLane = file.Size > JobScheduler.BatchBytes ? Lane.LargeFiles : Lane.SmallFiles;
            job = await db.QueueAsync(
                document, JobKind.Ingest, express ? Lane.Express : bulkLane, jobReaders, file.Size);
            var version = new VersionRecord
            {
                Revision = job.Sequence,
                DocumentId = document.Id,
                IsUpload = isUpload,
                Original = file.Key,
                Size = file.Size,
                Sha256 = file.Sha256,
                Settings = settings,
                Readers = readers,
                EarlierReaders = earlierReaders,
                CreatedAt = db.Now,
            };
            document.Versions.Add(version);
            db.Versions.Add(version);
        }

        document.Status = DocumentStatus.Pending;
        db.RemoveVersions(document, replaced.Contains);
        return job;
    }

    private static void Overtake(DocumentRecord document)
    {
        foreach (var job in document.UnfinishedJobs.Where(job => !job.Committing))
        {
            job.Release(JobState.Cancelled, Overtaken);
        }
    }

    private static async Task<JobRecord> QueueAsync(
        this CatalogContext db, DocumentRecord document, JobKind kind, Lane lane, string readers, long size)
    {
        var job = new JobRecord
        {
            Sequence = await db.NextSequenceAsync(CancellationToken.None),
            Kind = kind,
            Lane = lane,
            Wait = document.UnfinishedJobs.Any() ? WaitReason.EarlierJob : WaitReason.Worker,
            CollectionName = document.CollectionName,
            DocumentId = document.Id,
            DocumentName = document.Name,
            Readers = readers,
            Size = size,
            TraceParent = JobTraces.Start(),
            CreatedAt = db.Now,
        };
        document.Jobs.Add(job);
        db.Jobs.Add(job);
        (document.JobId, document.Error) = (job.Id, "");
        return job;
    }

    private sealed record NewVersion(
        StoredFile File, DocumentSettings Settings, string EarlierReaders, bool IsUpload, bool Express);
}
