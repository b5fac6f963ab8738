using System.Runtime.CompilerServices;
using FabricRag.Pipeline.Catalog;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Conversations;

/// <summary>A caller's conversations in the catalog. No role reaches those of anyone else.</summary>
internal sealed class ConversationStore(CatalogStore catalog)
{
    public const int LongestTitle = 200;

    private const int TurnsAtOnce = 20;

    public static IQueryable<ConversationRecord> OwnedBy(CatalogContext db, Caller caller) =>
        db.Conversations.Where(conversation => conversation.Owner == caller.Id);

    public static async Task<ConversationRecord?> FindAsync(
        CatalogContext db, string id, Caller caller, CancellationToken cancellationToken) => Inputs.IsId(id)
        ? await OwnedBy(db, caller).SingleOrDefaultAsync(conversation => conversation.Id == id, cancellationToken)
        : null;

    public async Task<ConversationRecord> GetAsync(string id, Caller caller, CancellationToken cancellationToken) =>
        await catalog.ReadAsync(db => FindAsync(db, id, caller, cancellationToken)) ?? throw NotFound();

    public async Task<ListConversationsResponse> ListAsync(
        ListConversationsRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var label = request.Collection.Length == 0 ? null : LabelList.Of(CollectionName.Parse(request.Collection));
        var (conversations, next) = await Paging.ReadAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => catalog.ReadAsync(db =>
            {
                var (time, id) = after is null ? (DateTime.MaxValue, "") : Paging.ParseTimeKey(after);
#pragma warning disable CA1309, CA1310 // The database compares, in the same order that it sorts.
                return OwnedBy(db, caller)
                    .Where(found => label == null || found.Collections.Contains(label))
                    .Where(found => found.UpdatedAt < time || (found.UpdatedAt == time && found.Id.CompareTo(id) > 0))
                    .OrderByDescending(found => found.UpdatedAt)
                    .ThenBy(found => found.Id)
                    .Take(count)
                    .ToListAsync(cancellationToken);
#pragma warning restore CA1309, CA1310
            }),
            conversation => Paging.KeyOf(conversation.UpdatedAt.Ticks, conversation.Id),
            _ => true);
        return new() { Conversations = { conversations.Select(found => found.ToMessage()) }, NextPageToken = next };
    }

    public async IAsyncEnumerable<SavedTurn> ReadTurnsAsync(
        ConversationRecord conversation, Caller caller, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (var first = 0; first < conversation.TurnCount; first += TurnsAtOnce)
        {
            var (turns, documents) = await LoadTurnsAsync(conversation, first, TurnsAtOnce, caller, cancellationToken);
            foreach (var turn in turns)
            {
                yield return turn.ToMessage(documents);
            }
        }
    }

    /// <summary>Some turns in order, with those of their documents that the caller may read.</summary>
    public Task<(List<TurnRecord> Turns, ReadableDocuments Documents)> LoadTurnsAsync(
        ConversationRecord conversation, int first, int count, Caller caller, CancellationToken cancellationToken) =>
        catalog.ReadAsync(async db =>
        {
            // One statement reads turns and links, so that a purge cannot come between them.
            var end = first + count;
            var turns = await db.Turns.Include(turn => turn.Links)
                .Where(turn => turn.ConversationId == conversation.Id && turn.Position >= first && turn.Position < end)
                .OrderBy(turn => turn.Position)
                .ToListAsync(cancellationToken);
            var links = turns.SelectMany(turn => turn.Links);
            return (turns, await ReadableDocuments.LinkedAsync(db, links, caller, cancellationToken));
        });

    public Task<Conversation> RenameAsync(string id, string title, Caller caller, CancellationToken cancellationToken)
    {
        var line = Inputs.OneLine(title);
        if (line.Length is 0 or > LongestTitle)
        {
            throw DomainErrors.InvalidArgument("title", $"A title has 1 to {LongestTitle} characters.");
        }

        return catalog.WriteAsync(async db =>
        {
            await db.LockSavedTextOfAsync(caller.Id, cancellationToken);
            var conversation = await FindAsync(db, id, caller, cancellationToken) ?? throw NotFound();
            conversation.Title = line;
            return conversation.ToMessage();
        }, cancellationToken);
    }

    public Task DeleteAsync(string id, Caller caller, CancellationToken cancellationToken) => catalog.WriteAsync(async db =>
    {
        await db.LockSavedTextOfAsync(caller.Id, cancellationToken);
        db.Conversations.Remove(await FindAsync(db, id, caller, cancellationToken) ?? throw NotFound());
    }, cancellationToken);

    public Task<int> DeleteAllAsync(Caller caller, CancellationToken cancellationToken) => catalog.WriteAsync(async db =>
    {
        await db.LockSavedTextOfAsync(caller.Id, cancellationToken);
        return await OwnedBy(db, caller).ExecuteDeleteAsync(cancellationToken);
    }, cancellationToken);

    private static DomainException NotFound() => DomainErrors.NotFound("You have no conversation with this id.");
}
