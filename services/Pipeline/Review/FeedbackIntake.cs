using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Review;

/// <summary>Takes what a user says of an answer.</summary>
internal sealed class FeedbackIntake(CatalogStore catalog)
{
    public const int LongestQuestion = 4000;
    public const int LongestComment = 2000;

    private const int MostCollections = 20;

    /// <summary>Gives the collections whose writers can see it.</summary>
    public Task<List<string>> SendAsync(SendFeedbackRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var feedback = Check(request.Feedback ?? new());
        return catalog.WriteAsync(async db =>
        {
            await db.LockSavedTextOfAsync(caller.Id, cancellationToken);
            var isSaved = request.TurnId.Length > 0;
            var turn = isSaved ? await FindTurnAsync(db, request.TurnId, caller, cancellationToken) : Unsaved(request, caller);
            var passage = await FoundPassage.FindAsync(db, feedback.Passage, turn.Ask.Collections[0], caller, cancellationToken);
            if (isSaved)
            {
                Keep(turn, feedback, passage);
            }

            if (feedback.Rating != Rating.Unhelpful)
            {
                await db.WithdrawAsync(turn, caller, cancellationToken);
                return [];
            }

            var notified = turn.Ask.Collections.Intersect(request.NotifiedCollections).Where(caller.MayRead).ToList();
            var entries = await db.ShareAsync(turn, notified, caller, cancellationToken);
            foreach (var entry in entries)
            {
                (entry.Unhelpful, entry.Comment) = (true, feedback.Comment);
                entry.SetPassage(passage);
            }

            return entries.Select(entry => entry.CollectionName).Order(StringComparer.Ordinal).ToList();
        }, cancellationToken);
    }

    private static Feedback Check(Feedback feedback)
    {
        if (feedback.Comment.Length > LongestComment)
        {
            throw DomainErrors.InvalidArgument("feedback.comment", $"A comment has at most {LongestComment} characters.");
        }

        var saysMore = feedback.Comment.Length > 0 || feedback.Passage is not null;
        if (!Enum.IsDefined(feedback.Rating) || (feedback.Rating == Rating.Unspecified && saysMore))
        {
            throw DomainErrors.InvalidArgument("feedback.rating", "Say whether the answer was helpful or unhelpful.");
        }

        return new(feedback) { Comment = Inputs.Storable(feedback.Comment.Trim()) };
    }

    private static async Task<TurnRecord> FindTurnAsync(
        CatalogContext db, string id, Caller caller, CancellationToken cancellationToken)
    {
        var owned = ConversationStore.OwnedBy(db, caller);
        var turns = db.Turns.Include(turn => turn.Links)
            .Where(turn => turn.Id == id && owned.Any(conversation => conversation.Id == turn.ConversationId));
        var found = Inputs.IsId(id) ? await turns.SingleOrDefaultAsync(cancellationToken) : null;
        return found ?? throw DomainErrors.NotFound("None of your conversations has a turn with this id.");
    }

    /// <summary>A turn with no answer, since nothing shows which documents an answer from a client drew on.</summary>
    private static TurnRecord Unsaved(SendFeedbackRequest request, Caller caller)
    {
        var collections = request.Collections.DefaultIfEmpty("").Select(caller.Readable).Distinct().ToList();
        if (collections.Count > MostCollections)
        {
            throw DomainErrors.InvalidArgument("collections", $"A question has up to {MostCollections} collections.");
        }

        if (string.IsNullOrWhiteSpace(request.Question) || request.Question.Length > LongestQuestion)
        {
            throw DomainErrors.InvalidArgument(
                "question", $"Name a saved turn, or give a question of 1 to {LongestQuestion} characters.");
        }

        return new()
        {
            Id = "",
            ConversationId = "",
            Position = 0,
            Ask = new() { Question = request.Question, Collections = { collections } },
            ChosenDocuments = 0,
            CreatedAt = default,
        };
    }

    private static void Keep(TurnRecord turn, Feedback feedback, FoundPassage? found)
    {
        (turn.Rating, turn.Comment) = (feedback.Rating, feedback.Comment);

        // The new link takes another key than the one that this write removes.
        var position = turn.LinksOf(LinkRole.Passage).Select(link => link.Position + 1).LastOrDefault();
        turn.Links.RemoveAll(link => link.Role == LinkRole.Passage);
        if (found is not null)
        {
            turn.Links.Add(TurnLink.To(found.Document, turn.Id, LinkRole.Passage, position, found.Passage));
        }
    }
}
