using FabricRag.Pipeline.Catalog;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Conversations;

/// <summary>
/// Removes text from conversations and feedback. Whoever saves text holds one lock in common with a purge, so either
/// the save sees that its document is gone, or the purge sees the save.
/// </summary>
internal static class SavedText
{
    // No collection has this name.
    private const string LockName = "/conversations";

    /// <summary>Keeps away purges, and this owner's other writes.</summary>
    public static Task LockSavedTextOfAsync(this CatalogContext db, string owner, CancellationToken cancellationToken) =>
        db.LockAsync(LockName, [owner], cancellationToken);

    /// <summary>Keeps away every other write to conversations and feedback.</summary>
    public static Task LockAllSavedTextAsync(this CatalogContext db, CancellationToken cancellationToken) =>
        db.LockAsync(LockName, documents: null, cancellationToken);

    /// <summary>Removes all that was taken from these documents, in the write that ends their deletion.</summary>
    public static async Task PurgeSavedTextAsync(this CatalogContext db, IQueryable<DocumentRecord> documents)
    {
        await db.LockAllSavedTextAsync(CancellationToken.None);
        var ids = documents.Select(document => document.Id);

        var turnLinks = db.TurnLinks.Where(link => ids.Contains(link.DocumentId));
        if (await turnLinks.AnyAsync())
        {
            var turns = turnLinks.Where(link => link.Role == LinkRole.Basis).Select(link => link.TurnId);
            await db.Turns.Where(turn => turns.Contains(turn.Id))
                .ExecuteUpdateAsync(set => set.SetProperty(turn => turn.Answer, (Answer?)null));
            await turnLinks.ExecuteDeleteAsync();
        }

        var feedbackLinks = db.FeedbackLinks.Where(link => ids.Contains(link.DocumentId));
        if (await feedbackLinks.AnyAsync())
        {
            // Without its link, the question and comment on a restricted document would be open to every writer.
            var restricted = documents.Where(document => document.Audience != "").Select(document => document.Id);
            var secret = feedbackLinks.Where(link => link.Audience != "" || restricted.Contains(link.DocumentId))
                .Select(link => link.FeedbackId);
            await db.Feedback.Where(entry => secret.Contains(entry.Id)).ExecuteDeleteAsync();

            var touched = db.Feedback.Where(entry => feedbackLinks.Select(link => link.FeedbackId).Contains(entry.Id));
            await touched.ExecuteUpdateAsync(set => set.SetProperty(entry => entry.Answer, ""));
            await touched.Where(entry => ids.Contains(entry.PassageDocumentId!)).ExecuteUpdateAsync(set => set
                .SetProperty(entry => entry.Passage, (RightPassage?)null)
                .SetProperty(entry => entry.PassageDocumentId, (string?)null));
            await feedbackLinks.ExecuteDeleteAsync();
        }
    }

    public static async Task RemoveExpiredTextAsync(
        this CatalogContext db, ConversationOptions options, CancellationToken cancellationToken)
    {
        await db.LockAllSavedTextAsync(cancellationToken);
        var (oldestTurn, oldestEntry) = (db.Now - options.Keep, db.Now - options.KeepFeedback);
        await db.Conversations.Where(conversation => conversation.UpdatedAt < oldestTurn)
            .ExecuteDeleteAsync(cancellationToken);
        await db.Feedback.Where(entry => entry.UpdatedAt < oldestEntry).ExecuteDeleteAsync(cancellationToken);
    }
}
