using System.Runtime.CompilerServices;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Review;

/// <summary>A collection's feedback for its writers. An entry that a writer may not see is treated as absent.</summary>
internal sealed class FeedbackReview(CatalogStore catalog)
{
    public async Task<ListFeedbackResponse> ListAsync(
        ListFeedbackRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collection = caller.Writable(request.Collection);
        var (entries, next) = await Paging.ReadAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => catalog.ReadAsync(db =>
            {
                var (time, id) = after is null ? (DateTime.MaxValue, "") : Paging.ParseTimeKey(after);
#pragma warning disable CA1309, CA1310 // The database compares, in the same order that it sorts.
                var page = EntriesOf(db, collection)
                    .Where(entry => entry.UpdatedAt < time || (entry.UpdatedAt == time && entry.Id.CompareTo(id) > 0))
                    .OrderByDescending(entry => entry.UpdatedAt)
                    .ThenBy(entry => entry.Id)
                    .Take(count);
#pragma warning restore CA1309, CA1310
                return ReadAsync(db, page, caller, cancellationToken);
            }),
            entry => Paging.KeyOf(entry.Record.UpdatedAt.Ticks, entry.Record.Id),
            entry => entry.Shown is not null);
        return new() { Entries = { entries.Select(entry => entry.Shown) }, NextPageToken = next };
    }

    public async IAsyncEnumerable<FeedbackEntry> ListAllAsync(
        string collection, Caller caller, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var request = new ListFeedbackRequest { Collection = collection, PageSize = Paging.MaxItems };
        do
        {
            var page = await ListAsync(request, caller, cancellationToken);
            foreach (var entry in page.Entries)
            {
                yield return entry;
            }

            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
    }

    public Task<FeedbackEntry> UpdateAsync(UpdateFeedbackRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collection = caller.Writable(request.Collection);
        return catalog.WriteAsync(async db =>
        {
            var entry = (await OpenAsync(db, collection, [request.Id], caller, cancellationToken)).SingleOrDefault()
                ?? throw DomainErrors.NotFound($"Collection '{collection}' has no feedback with this id.");
            entry.SetPassage(await FoundPassage.FindAsync(db, request.Passage, collection, caller, cancellationToken));
            return entry.ToMessage(await ReadableDocuments.LinkedAsync(db, entry.Links, caller, cancellationToken));
        }, cancellationToken);
    }

    public Task<int> DeleteAsync(DeleteFeedbackRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collection = caller.Writable(request.Collection);
        if (request.Ids.Count is 0 or > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("ids", $"One call takes 1 to {Paging.MaxItems} entries.");
        }

        return catalog.WriteAsync(async db =>
        {
            var entries = await OpenAsync(db, collection, request.Ids, caller, cancellationToken);
            db.Feedback.RemoveRange(entries);
            return entries.Count;
        }, cancellationToken);
    }

    private static IQueryable<FeedbackRecord> EntriesOf(CatalogContext db, string collection) =>
        db.Feedback.Include(entry => entry.Links).Where(entry => entry.CollectionName == collection);

    private static async Task<List<FeedbackRecord>> OpenAsync(
        CatalogContext db, string collection, IEnumerable<string> ids, Caller caller, CancellationToken cancellationToken)
    {
        await db.LockAllSavedTextAsync(cancellationToken);
        var valid = ids.Where(Inputs.IsId).ToList();
        var named = EntriesOf(db, collection).Where(entry => valid.Contains(entry.Id));
        var entries = await ReadAsync(db, named, caller, cancellationToken);
        return [.. entries.Where(entry => entry.Shown is not null).Select(entry => entry.Record)];
    }

    /// <summary>
    /// Reads entries, each with what the caller is shown of it. They must be among the readers of each of its documents
    /// both now and when the text was taken, since the document may have been replaced by a more open one.
    /// </summary>
    private static async Task<List<(FeedbackRecord Record, FeedbackEntry? Shown)>> ReadAsync(
        CatalogContext db, IQueryable<FeedbackRecord> query, Caller caller, CancellationToken cancellationToken)
    {
        var entries = await query.ToListAsync(cancellationToken);
        var links = entries.SelectMany(entry => entry.Links);
        var documents = await ReadableDocuments.LinkedAsync(db, links, caller, cancellationToken);
        bool MayFollow(FeedbackLink link) => documents.Find(link) is not null && caller.Viewer.IsIn(link.Audience);
        return entries.ConvertAll(entry => (entry, entry.Links.TrueForAll(MayFollow) ? entry.ToMessage(documents) : null));
    }
}
