using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Review;

/// <summary>
/// Passes a user's question to the writers of the collections that collect feedback and whose notice the user has seen.
/// Each runs inside a catalog write that holds the lock on the user's saved text.
/// </summary>
internal static class FeedbackSharing
{
    /// <summary>Gives the entries of the turn's question, which are made if need be.</summary>
    public static async Task<List<FeedbackRecord>> ShareAsync(
        this CatalogContext db, TurnRecord turn, List<string> notified, Caller caller, CancellationToken cancellationToken)
    {
        if (notified.Count == 0)
        {
            return [];
        }

        // What is out of the user's own reach could not be guarded, so such a turn stays with its owner.
        var links = turn.Links.FindAll(link => link.Role is LinkRole.Basis or LinkRole.Chosen);
        var documents = await ReadableDocuments.LinkedAsync(db, links, caller, cancellationToken);
        var isPurged = turn is { Id.Length: > 0, Answer: null };
        if (isPurged || links.Exists(link => documents.Find(link) is null))
        {
            return [];
        }

        var collections = await db.Collections
            .Where(collection => notified.Contains(collection.Name) && collection.CollectsFeedback && !collection.Deleting)
            .Select(collection => collection.Name)
            .ToListAsync(cancellationToken);
        var known = await db.EntriesOf(turn, caller).ToListAsync(cancellationToken);
        return collections.ConvertAll(collection =>
        {
            var entry = known.Find(found => found.CollectionName == collection) ?? db.Feedback.Add(new()
            {
                CollectionName = collection,
                Fingerprint = FeedbackRecord.FingerprintOf(caller.Id, turn.Ask.Question),
                Question = Inputs.Storable(turn.Ask.Question.Trim()),
            }).Entity;
            links.ForEach(link => entry.Link(documents.Find(link)!, link.Audience));
            entry.Answer = Inputs.Storable(SharedText(turn.Answer));
            entry.Refused = turn.Answer is null ? entry.Refused : !turn.Answer.Answered;
            (entry.FollowUp, entry.UpdatedAt) = (turn.Position > 0, db.Now);
            return entry;
        });
    }

    /// <summary>Takes back what the user said of the turn's question. That it was refused stays known.</summary>
    public static async Task WithdrawAsync(
        this CatalogContext db, TurnRecord turn, Caller caller, CancellationToken cancellationToken)
    {
        var entries = await db.EntriesOf(turn, caller).Where(entry => entry.Unhelpful).ToListAsync(cancellationToken);
        foreach (var entry in entries)
        {
            (entry.Unhelpful, entry.Comment) = (false, "");
            entry.SetPassage(null);
        }

        db.Feedback.RemoveRange(entries.Where(entry => !entry.Refused));
    }

    // A reply about the collection counts all the documents that its user sees, also those that it does not name.
    private static string SharedText(Answer? answer) =>
        answer is { Answered: true, Kind: not AnswerKind.About } ? answer.Text : "";

    private static IQueryable<FeedbackRecord> EntriesOf(this CatalogContext db, TurnRecord turn, Caller caller)
    {
        var fingerprint = FeedbackRecord.FingerprintOf(caller.Id, turn.Ask.Question);
        var collections = turn.Ask.Collections.ToList();
        return db.Feedback.Include(entry => entry.Links)
            .Where(entry => entry.Fingerprint == fingerprint && collections.Contains(entry.CollectionName));
    }
}
