using System.Text;
using Google.Protobuf;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Tests;

public abstract partial class EverydaySuite
{
    [Fact]
    public async Task A_conversation_goes_on_after_a_restart_with_its_history_and_its_sources()
    {
        var other = $"{_collection}-2";
        await Boss.IngestAsync("a", "apples");
        await As("boss", other).IngestAsync("b", "pears");
        var ask = new AskRequest
        {
            Collection = _collection,
            Collections = { other },
            Question = "a b \0\n次は?",
            Filter = new() { Documents = { "a", "b" }, Where = "year ge 2024" },
        };
        var first = await ConverseAsync("ann", new() { Ask = ask });
        await office.Pipeline.StartAsync();
        var second = await AskAsync("ann", "a", first.Conversation.Id);

        var (sent, authorization) = office.Query.Asked.Last();
        Assert.Equal([new Turn { Question = ask.Question, Answer = "pears" }], sent.History);
        Assert.Equal($"Bearer {Office.KeyOf("ann")}", authorization);
        Assert.Equal((first.Conversation.Id, "a b 次は?", 2), (second.Conversation.Id, second.Conversation.Title, second.Conversation.TurnCount));

        var turns = await ReadAsync("ann", first);
        Assert.Equal([first.TurnId, second.TurnId], turns.Select(turn => turn.Id));
        Assert.Equal([_collection, other], turns[0].Ask.Collections);
        Assert.Equal((ask.Filter, first.Event.Answer), (turns[0].Ask.Filter, turns[0].Answer));
        Assert.Equal(["apples", "pears"], turns[0].Sources.Hits.Select(hit => hit.Chunk.Text));
        Assert.Equal([first.Conversation.Id], await ListConversationsAsync("ann", other));
    }

    [Fact]
    public async Task Only_its_owner_lists_reads_continues_rates_renames_or_deletes_a_conversation()
    {
        await Boss.IngestAsync("a", "apples");
        var (older, newer) = (await AskAsync("ann", "a"), await AskAsync("ann", "a again"));
        var id = older.Conversation.Id;

        foreach (var stranger in new[] { "bob", "boss" })
        {
            Assert.Empty(await ListConversationsAsync(stranger, _collection));
            await FailsAsync(StatusCode.NotFound, () => ReadAsync(stranger, older));
            await FailsAsync(StatusCode.NotFound, () => AskAsync(stranger, "a", id));
            await FailsAsync(StatusCode.NotFound, () => RateAsync(stranger, older, Rating.Helpful));
            var theirs = ConversationsOf(stranger);
            await FailsAsync(StatusCode.NotFound, theirs.RenameConversationAsync(new() { Id = id, Title = "x" }, cancellationToken: Token));
            await FailsAsync(StatusCode.NotFound, theirs.DeleteConversationAsync(new() { Id = id }, cancellationToken: Token));
            await theirs.DeleteAllConversationsAsync(new(), cancellationToken: Token);
        }

        var own = ConversationsOf("ann");
        Assert.Equal([newer.Conversation.Id, id], await ListConversationsAsync("ann", _collection));
        Assert.Equal("りんご 1", (await own.RenameConversationAsync(new() { Id = id, Title = " りんご\n1" }, cancellationToken: Token)).Title);
        await FailsAsync(StatusCode.InvalidArgument, own.RenameConversationAsync(new() { Id = id, Title = " " }, cancellationToken: Token));
        await FailsAsync(StatusCode.NotFound, own.DeleteConversationAsync(new() { Id = "\0" }, cancellationToken: Token));
        await own.DeleteConversationAsync(new() { Id = id }, cancellationToken: Token);
        Assert.Equal([newer.Conversation.Id], await ListConversationsAsync("ann", _collection));
        Assert.DoesNotContain(older.TurnId, await StoredTextAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Nothing_is_saved_for_a_shared_identity_a_temporary_question_or_a_failed_answer()
    {
        await Boss.IngestAsync("a", "apples");
        var ask = new AskRequest { Collection = _collection, Question = "a", History = { new Turn { Question = "before" } } };
        var shared = await ConverseAsync("kiosk", new() { Ask = ask });
        var temporary = await ConverseAsync("ann", new() { Ask = ask, Temporary = true });
        Assert.Equal(ask.History, office.Query.Asked.Last().Request.History);

        var asked = office.Query.Asked.Count;
        office.Query.OnAnswer = () => throw DomainErrors.Unavailable("The model is down.");
        await FailsAsync(StatusCode.Unavailable, () => AskAsync("ann", "a"));

        Assert.Equal(asked + 1, office.Query.Asked.Count);
        Assert.All([shared, temporary], last => Assert.Equal(("apples", null, ""), (last.Event.Answer.Text, last.Conversation, last.TurnId)));
        Assert.False((await ConversationsOf("kiosk").GetConversationPolicyAsync(new(), cancellationToken: Token)).Enabled);
        Assert.Empty(await ListConversationsAsync("kiosk", ""));
        Assert.Empty(await ListConversationsAsync("ann", _collection));
    }

    [Theory]
    [InlineData("restricted")]
    [InlineData("deleted")]
    [InlineData("uploaded during its deletion")]
    [InlineData("collection made again")]
    public async Task A_saved_turn_shows_nothing_of_a_document_that_is_out_of_reach(string fate)
    {
        var (open, secret) = ($"{_collection}-open", $"salary-{Guid.NewGuid():N}");
        await Boss.IngestAsync("pay", secret);
        await As("boss", open).IngestAsync("menu", "soup");
        Task<ConverseResponse> NextAsync(string question, string id = "", params string[] chosen) => ConverseAsync("ann", new()
        {
            ConversationId = id,
            Ask = new() { Collections = { _collection, open }, Question = question, Filter = new() { Documents = { chosen } } },
        });

        var first = await NextAsync("pay");
        var id = first.Conversation.Id;
        await NextAsync("pay menu", id, "pay", "menu");
        await NextAsync("write menu", id);
        await NextAsync("list pay menu", id);
        await NextAsync("refuse pay", id);
        await RateAsync("ann", first, Rating.Unhelpful, new() { Document = "pay", Quote = secret });
        Assert.DoesNotContain(await ReadAsync("ann", first), turn => turn.Withheld || turn.FilterReduced);

        await BefallAsync(fate, "pay");

        var turns = await ReadAsync("ann", first);
        Assert.Equal([true, false, true, true, false], turns.Select(turn => turn.Withheld));
        Assert.Equal((true, "menu"), (turns[1].FilterReduced, turns[1].Sources.Hits[turns[1].Answer.Citations[0].Source].Document));
        turns.ForEach(turn => turn.Ask.Question = "");
        Assert.DoesNotMatch("pay|salary", string.Concat(turns));

        await NextAsync("write menu", id);
        Assert.Equal(["", "soup", "", "", "I don't know"], office.Query.Asked.Last().Request.History.Select(turn => turn.Answer));
        Assert.False((await ReadAsync("ann", first))[^1].Withheld);
        Assert.Equal(fate == "restricted", (await StoredTextAsync()).Contains(secret, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("deleted")]
    [InlineData("uploaded during its deletion")]
    public async Task An_answer_is_not_kept_when_its_document_goes_while_it_is_written(string fate)
    {
        var secret = $"salary-{Guid.NewGuid():N}";
        await Boss.IngestAsync("pay", secret);
        office.Query.OnAnswer = () => BefallAsync(fate, "pay");

        var last = await AskAsync("ann", "pay");

        Assert.True((await ReadAsync("ann", last)).Single().Withheld);
        Assert.DoesNotContain(secret, await StoredTextAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_answer_comes_back_with_access_and_says_when_its_document_was_replaced()
    {
        await Boss.IngestAsync("a", "apples");
        var last = await AskAsync("ann", "a");
        await SetReadersAsync("a", "user:bob");
        await SetReadersAsync("a", "user:ann");
        var back = (await ReadAsync("ann", last)).Single();
        await Boss.IngestAsync("a", "pears");

        Assert.Equal(("apples", false), (back.Answer.Text, back.Outdated));
        Assert.True((await ReadAsync("ann", last)).Single().Outdated);
    }

    [Fact]
    public async Task Old_conversations_and_feedback_expire()
    {
        await CollectFeedbackAsync();
        var (old, recent) = (await AskAsync("ann", "old", notified: true), await AskAsync("ann", "recent", notified: true));
        await office.Pipeline.Catalog.WriteAsync(async db =>
        {
            var then = db.Now.AddDays(-91);
            await db.Conversations.Where(conversation => conversation.Id == old.Conversation.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(conversation => conversation.UpdatedAt, then), Token);
            await db.Feedback.Where(entry => entry.Question == "old")
                .ExecuteUpdateAsync(set => set.SetProperty(entry => entry.UpdatedAt, then), Token);
        }, Token);

        await office.Pipeline.SweepAsync();

        Assert.Equal([recent.Conversation.Id], await ListConversationsAsync("ann", _collection));
        Assert.Equal(["recent"], (await ListFeedbackAsync("wendy")).Select(entry => entry.Question));
    }

    private async Task BefallAsync(string fate, string name)
    {
        switch (fate)
        {
            case "restricted":
                await SetReadersAsync(name, "user:bob");
                return;
            case "deleted":
                await DeleteAsync(name);
                break;
            case "collection made again":
                await Boss.Collections.DeleteCollectionAsync(new() { Collection = _collection }, cancellationToken: Token);
                break;
            default:
                var gate = new Gate();
                office.Pipeline.Stages.OnDelete = () => gate.PassAsync();
                await Boss.DeleteAsync(name);
                var upload = await Boss.UploadAsync(name, "namesake");
                gate.Open();
                await Boss.WaitAsync(upload.Job);
                return;
        }

        await Boss.IngestAsync(name, "namesake");
    }

    private ConversationService.ConversationServiceClient ConversationsOf(string user) => new(office.ChannelOf(user));

    private Task<ConverseResponse> AskAsync(string user, string question, string id = "", bool notified = false) =>
        ConverseAsync(user, new()
        {
            ConversationId = id,
            Ask = new() { Collection = _collection, Question = question },
            NotifiedCollections = { notified ? [_collection] : Array.Empty<string>() },
        });

    private async Task<ConverseResponse> ConverseAsync(string user, ConverseRequest request)
    {
        using var call = ConversationsOf(user).Converse(request, cancellationToken: Token);
        return await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token);
    }

    private async Task<List<SavedTurn>> ReadAsync(string user, ConverseResponse saved)
    {
        using var call = ConversationsOf(user).ReadConversation(new() { Id = saved.Conversation.Id }, cancellationToken: Token);
        return await call.ResponseStream.ReadAllAsync(Token).Skip(1).Select(part => part.Turn).ToListAsync(Token);
    }

    private async Task<List<string>> ListConversationsAsync(string user, string collection)
    {
        List<string> ids = [];
        var request = new ListConversationsRequest { Collection = collection, PageSize = 1 };
        do
        {
            var page = await ConversationsOf(user).ListConversationsAsync(request, cancellationToken: Token);
            ids.AddRange(page.Conversations.Select(conversation => conversation.Id));
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return ids;
    }

    /// <summary>All that the catalog holds of turns and feedback.</summary>
    private Task<string> StoredTextAsync() => office.Pipeline.Catalog.ReadAsync(async db =>
    {
        var turns = (await db.Turns.ToListAsync(Token)).Select(turn => $"{turn.Id} {turn.Ask} {turn.Answer}");
        var links = (await db.TurnLinks.ToListAsync(Token)).Select(link => link.TurnId + Encoding.UTF8.GetString(link.Data ?? []));
        var feedback = (await db.Feedback.ToListAsync(Token)).Select(entry => entry.Answer + entry.Passage?.ToByteString().ToStringUtf8());
        return string.Concat([.. turns, .. links, .. feedback]);
    });
}
