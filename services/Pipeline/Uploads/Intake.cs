using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Documents;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Uploads;

/// <summary>Makes uploaded files safe: the original in the blob store, then its job in the catalog.</summary>
internal sealed class Intake(CatalogStore catalog, IBlobStore blobs, UnchangedFinder unchanged, QueueLimit limit)
{
    /// <summary>Answers each file, in order.</summary>
    public async Task<List<UploadResponse>> AcceptAsync(
        IReadOnlyList<IncomingFile> files, Viewer viewer, ExpressAllowance express, CancellationToken cancellationToken)
    {
        var responses = files.Where(file => file.Error is not null)
            .ToDictionary(file => file, file => new UploadResponse { Name = file.Name, Error = file.Error });

        // Files of one name go in separate rounds, so that each sees the one before.
        var rounds = files.Where(file => file.Error is null)
            .GroupBy(file => (file.Collection, file.Name))
            .SelectMany(namesakes => namesakes.Index())
            .GroupBy(file => (file.Index, file.Item.Collection), file => file.Item)
            .OrderBy(round => round.Key.Index);
        foreach (var round in rounds)
        {
            var same = (await unchanged.FindAsync(round.Key.Collection, [.. round.Select(file => file.Fingerprint)], viewer, cancellationToken)).ToDictionary(document => document.Name);
            foreach (var file in round.Where(file => same.ContainsKey(file.Name)))
            {
                responses[file] = new() { Name = file.Name, Unchanged = same[file.Name].ToMessage() };
            }

            if (round.Where(file => !same.ContainsKey(file.Name)).ToList() is { Count: > 0 } changed)
            {
                foreach (var (file, job) in await StoreAsync(round.Key.Collection, changed, viewer, express, cancellationToken))
                {
                    responses[file] = job is null
                        ? new() { Name = file.Name, Error = "This name belongs to a document that you may not replace." }
                        : new() { Name = file.Name, Job = job.ToMessage() };
                }
            }
        }

        return [.. files.Select(file => responses[file])];
    }

    private static async Task<List<(IncomingFile File, JobRecord? Job)>> RecordAsync(
        CatalogContext db,
        string name,
        List<IncomingFile> files,
        Viewer viewer,
        ExpressAllowance express,
        CancellationToken cancellationToken)
    {
        var opened = await db.OpenDocumentsAsync(name, files.ConvertAll(file => file.Name), cancellationToken);
        var documents = opened.ToDictionary(document => document.Name);
        if ((await db.EnsureCollectionAsync(name, cancellationToken)).Deleting)
        {
            throw DomainErrors.Aborted($"Collection '{name}' is being deleted. Try again when it is gone.");
        }

        List<(IncomingFile, JobRecord?)> results = [];
        List<string> used = [];
        foreach (var file in files)
        {
            var earlier = documents.GetValueOrDefault(file.Name);
            if (earlier?.IsVisibleTo(viewer) == false)
            {
                results.Add((file, null));
            }
            else if (earlier is { Status: DocumentStatus.Pending } && earlier.Matches(file.Fingerprint))
            {
                // A client that missed the answer has sent the file again.
                results.Add((file, await db.Jobs.FindAsync([earlier.JobId], cancellationToken)));
            }
            else
            {
                var settings = file.Fingerprint.Settings.Inherit(earlier);
                var document = earlier ?? db.Documents.Add(new() { CollectionName = name, Name = file.Name }).Entity;
                var stored = new StoredFile(file.Key, file.Content.Size, file.Fingerprint.Sha256);
                var job = await db.UploadAsync(document, stored, settings, express: !file.Bulk && express.TryTake(stored.Size));
                results.Add((file, job.ShownTo(viewer)));
                used.Add(file.Key);
            }
        }

        var keys = files.ConvertAll(file => file.Key);
        var now = db.Now;
        await db.Garbage.Where(blob => used.Contains(blob.Key)).ExecuteDeleteAsync(cancellationToken);
        if (used.Count < keys.Count)
        {
            await db.Garbage.Where(blob => keys.Contains(blob.Key))
                .ExecuteUpdateAsync(set => set.SetProperty(blob => blob.DueAt, now), cancellationToken);
        }

        return results;
    }

    private async Task<List<(IncomingFile File, JobRecord? Job)>> StoreAsync(
        string collection,
        List<IncomingFile> files,
        Viewer viewer,
        ExpressAllowance express,
        CancellationToken cancellationToken)
    {
        await limit.RequireRoomAsync(cancellationToken);
        await catalog.WriteAsync(
            db => db.Garbage.AddRangeAsync(
                files.Select(file => GarbageRecord.Unclaimed(file.Key, db.Now)), cancellationToken), cancellationToken);
        await blobs.PutAsync([.. files.Select(file => (file.Key, file.Content))], cancellationToken);
        return await catalog.WriteAsync(
            db => RecordAsync(db, collection, files, viewer, express, cancellationToken), cancellationToken);
    }
}
