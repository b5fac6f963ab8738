using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Access;
using Google.Protobuf.Collections;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Review;

/// <summary>Puts back the entries of a backup, tied to the documents that have their names now.</summary>
internal sealed class FeedbackImporter(CatalogStore catalog)
{
    private const int LongestAnswer = 100_000;

    public Task<int> ImportAsync(ImportFeedbackRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collection = caller.Writable(request.Collection);
        Check(request.Entries);
        return catalog.WriteAsync(async db =>
        {
            await db.LockAllSavedTextAsync(cancellationToken);
            if (!await db.Collections.AnyAsync(found => found.Name == collection && !found.Deleting, cancellationToken))
            {
                throw DomainErrors.NoSuchCollection(collection);
            }

            var known = await db.Feedback.Where(entry => entry.CollectionName == collection)
                .Select(entry => new { entry.Id, entry.Fingerprint })
                .ToListAsync(cancellationToken);
            var taken = known.SelectMany(entry => new[] { FingerprintOf(entry.Id), entry.Fingerprint }).ToHashSet();

            var names = request.Entries.SelectMany(entry => NamesIn(entry, collection)).ToList();
            var documents = await ReadableDocuments.NamedAsync(
                db, names.Select(name => name.Collection), names.Select(name => name.Name), caller, cancellationToken);
            var records = request.Entries.Where(entry => taken.Add(FingerprintOf(entry.Id)))
                .Select(entry => ToRecord(entry, collection, documents, db.Now))
                .OfType<FeedbackRecord>()
                .ToList();
            db.Feedback.AddRange(records);
            return records.Count;
        }, cancellationToken);
    }

    // No caller has the empty id.
    private static string FingerprintOf(string entryId) => FeedbackRecord.FingerprintOf("", entryId);

    private static void Check(RepeatedField<FeedbackEntry> entries)
    {
        if (entries.Count > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("entries", $"One call takes up to {Paging.MaxItems} entries.");
        }

        foreach (var entry in entries)
        {
            var isSound = Inputs.IsId(entry.Id)
                && entry.Question.Trim().Length is > 0 and <= FeedbackIntake.LongestQuestion
                && entry.Comment.Length <= FeedbackIntake.LongestComment
                && entry.Answer.Length <= LongestAnswer
                && entry.Time?.ToDateTimeOrNull() is not null;
            if (!isSound)
            {
                throw DomainErrors.InvalidArgument(
                    "entries", "An entry lacks its id, question or time, or has a text that is too long.");
            }

            FoundPassage.Check(entry.Passage ?? new());
        }
    }

    /// <summary>The entry's documents, with that of its passage last.</summary>
    private static IEnumerable<(string Collection, string Name)> NamesIn(FeedbackEntry entry, string implied)
    {
        var names = entry.Documents.Select(document => (document.Collection, document.Name));
        if (entry.Passage is { } passage)
        {
            names = names.Append((passage.Collection, passage.Document));
        }

        return names.Select(name => (name.Collection.Length > 0 ? name.Collection : implied, name.Name));
    }

    private static FeedbackRecord? ToRecord(FeedbackEntry entry, string collection, ReadableDocuments documents, DateTime now)
    {
        var linked = NamesIn(entry, collection).Select(name => documents.Find(name.Collection, name.Name)).ToList();
        if (linked.Contains(null))
        {
            return null;
        }

        var time = entry.Time.ToDateTime();
        var record = new FeedbackRecord
        {
            CollectionName = collection,
            Fingerprint = FingerprintOf(entry.Id),
            Question = Inputs.Storable(entry.Question.Trim()),
            FollowUp = entry.FollowUp,
            Refused = entry.Refused,
            Unhelpful = entry.Unhelpful,
            Answer = Inputs.Storable(entry.Answer),
            Comment = Inputs.Storable(entry.Comment),
            UpdatedAt = time < now ? time : now,
        };
        linked.ForEach(document => record.Link(document!));
        if (entry.Passage is not null)
        {
            var document = linked[^1]!;
            record.SetPassage(new(new(entry.Passage) { Collection = document.CollectionName }, document));
        }

        return record;
    }
}
