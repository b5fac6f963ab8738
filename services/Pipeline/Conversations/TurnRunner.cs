using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Review;
using FabricRag.ServiceDefaults.Access;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace FabricRag.Pipeline.Conversations;

/// <summary>Has a question answered in the light of its conversation, and saves the turn.</summary>
internal sealed class TurnRunner(
    CatalogStore catalog,
    ConversationStore conversations,
    AskRelay relay,
    IOptions<ConversationOptions> options,
    TimeProvider time)
{
    private const int MostTurns = 200;
    private const int HistoryTurns = 10;
    private const int TitleLength = 80;

    public async Task RunAsync(
        ConverseRequest request,
        Caller caller,
        Metadata credentials,
        Func<ConverseResponse, Task> send,
        CancellationToken cancellationToken)
    {
        var ask = Admit(request.Ask ?? new(), caller);
        var saves = !request.Temporary && options.Value.SavesFor(caller);
        if (saves)
        {
            ask.History.Clear();
        }

        List<TurnLink> historyBasis = [];
        if (request.ConversationId.Length > 0)
        {
            var conversation = await conversations.GetAsync(request.ConversationId, caller, cancellationToken);
            RequireRoom(conversation, request, saves);
            historyBasis = await AddHistoryAsync(ask, conversation, caller, cancellationToken);
        }

        var askedAt = time.GetUtcNow().UtcDateTime;
        IList<Hit> hits = [];
        Task PassOnAsync(AskResponse next)
        {
            hits = next.Sources?.Hits ?? hits;
            return send(new() { Event = next });
        }

        var answer = await relay.AskAsync(ask, credentials, PassOnAsync, cancellationToken);
        var last = new ConverseResponse { Event = new() { Answer = answer } };
        var notified = answer.Answered ? [] : ask.Collections.Intersect(request.NotifiedCollections).ToList();
        if (saves || notified.Count > 0)
        {
            var asked = new AnsweredQuestion(ask, hits, answer, askedAt, historyBasis);
            await catalog.WriteAsync(async db =>
            {
                // The answer has been paid for, so a user who leaves now still finds it.
                await db.LockSavedTextOfAsync(caller.Id, CancellationToken.None);
                var linker = await TurnLinker.LoadAsync(db, asked, caller, CancellationToken.None);
                var conversation = saves ? await OpenAsync(db, request.ConversationId, ask, caller) : null;
                var turn = linker.ToTurn(conversation?.Id ?? "", conversation?.TurnCount ?? ask.History.Count);
                await db.ShareAsync(turn, notified, caller, CancellationToken.None);
                if (conversation is not null)
                {
                    Append(db, conversation, turn);
                    (last.Conversation, last.TurnId) = (conversation.ToMessage(), turn.Id);
                }
            }, CancellationToken.None);
        }

        await send(last);
    }

    /// <summary>The request with all its collections in <c>collections</c>, once the caller may read them.</summary>
    private static AskRequest Admit(AskRequest request, Caller caller)
    {
        var hasFirst = request.Collection.Length > 0 || request.Collections.Count == 0;
        var named = hasFirst ? request.Collections.Prepend(request.Collection) : request.Collections;
        var collections = named.Select(caller.Readable).Distinct().ToList();

        var ask = new AskRequest(request) { Collection = collections[0] };
        ask.Collections.Clear();
        ask.Collections.Add(collections);
        return ask;
    }

    private static void RequireRoom(ConversationRecord conversation, ConverseRequest request, bool saves)
    {
        if (request.Temporary)
        {
            throw DomainErrors.InvalidArgument("temporary", "A temporary question belongs to no conversation.");
        }

        if (!saves)
        {
            throw DomainErrors.FailedPrecondition("Conversations are not being saved, so this one cannot go on.");
        }

        if (conversation.TurnCount >= MostTurns)
        {
            throw DomainErrors.FailedPrecondition($"A conversation has at most {MostTurns} turns. Start a new one.");
        }
    }

    /// <summary>Null when the conversation was deleted while its question was being answered.</summary>
    private static async Task<ConversationRecord?> OpenAsync(CatalogContext db, string id, AskRequest ask, Caller caller)
    {
        if (id.Length > 0)
        {
            return await ConversationStore.FindAsync(db, id, caller, CancellationToken.None);
        }

        var title = Inputs.Shorten(Inputs.OneLine(ask.Question), TitleLength);
        return db.Conversations.Add(new() { Owner = caller.Id, Title = title, CreatedAt = db.Now }).Entity;
    }

    private static void Append(CatalogContext db, ConversationRecord conversation, TurnRecord turn)
    {
        db.Turns.Add(turn);
        conversation.Collections = LabelList.Join(LabelList.Split(conversation.Collections).Union(turn.Ask.Collections));
        conversation.TurnCount++;
        conversation.UpdatedAt = db.Now;
    }

    /// <summary>Adds the latest turns, each withheld one as its question alone, and gives the basis of the others.</summary>
    private async Task<List<TurnLink>> AddHistoryAsync(
        AskRequest ask, ConversationRecord conversation, Caller caller, CancellationToken cancellationToken)
    {
        var first = conversation.TurnCount - HistoryTurns;
        var (turns, documents) = await conversations.LoadTurnsAsync(
            conversation, first, HistoryTurns, caller, cancellationToken);

        List<TurnLink> basis = [];
        foreach (var turn in turns)
        {
            var answer = turn.AnswerFor(documents);
            ask.History.Add(new Turn { Question = turn.Ask.Question, Answer = answer?.Text ?? "" });
            if (answer is not null)
            {
                basis.AddRange(turn.LinksOf(LinkRole.Basis));
            }
        }

        return basis;
    }
}
