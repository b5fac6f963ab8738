namespace FabricRag.Pipeline.Tests;

public abstract partial class EverydaySuite
{
    [Fact]
    public async Task Writers_get_a_question_only_where_the_switch_is_on_and_its_user_was_told()
    {
        await Boss.IngestAsync("a", "apples");
        var early = await AskAsync("ann", "before the switch", notified: true);
        Assert.Empty((await RateAsync("ann", early, Rating.Unhelpful)).SharedWith);

        Assert.NotEmpty((await CollectFeedbackAsync()).FeedbackNotice);
        var untold = await AskAsync("ann", "untold");
        Assert.Empty((await RateAsync("ann", untold, Rating.Unhelpful, notified: false)).SharedWith);
        await AskAsync("ann", "refused", notified: true);
        await AskAsync("ann", "refused", notified: true);
        await AskAsync("kiosk", "refused and not saved", notified: true);
        await RateAsync("ann", await AskAsync("ann", "a good", notified: true), Rating.Helpful);
        var bad = await AskAsync("ann", "a bad", notified: true);
        await RateAsync("ann", bad, Rating.Unhelpful, new() { Document = "a" });
        Assert.Equal([_collection], (await RateAsync("ann", bad, Rating.Unhelpful, new() { Document = "a", Page = 1 })).SharedWith);

        var entries = await ListFeedbackAsync("wendy");
        Assert.Equal(
            [("a bad", false, true, "apples"), ("refused and not saved", true, false, ""), ("refused", true, false, "")],
            entries.Select(entry => (entry.Question, entry.Refused, entry.Unhelpful, entry.Answer)));
        var kept = (await ReadAsync("ann", bad)).Single().Feedback;
        Assert.Equal(("Not so.", 1), (kept.Comment, kept.Passage.Page));
        Assert.Equal((kept.Comment, kept.Passage), (entries[0].Comment, entries[0].Passage));
        await FailsAsync(StatusCode.PermissionDenied, () => ListFeedbackAsync("ann"));

        await RateAsync("ann", bad, Rating.Helpful);
        var request = new DeleteFeedbackRequest { Collection = _collection, Ids = { entries[1].Id, "\0" } };
        Assert.Equal(1, (await FeedbackOf("wendy").DeleteFeedbackAsync(request, cancellationToken: Token)).Deleted);
        Assert.Equal(["refused"], (await ListFeedbackAsync("wendy")).Select(entry => entry.Question));
    }

    [Fact]
    public async Task A_writer_never_sees_feedback_on_a_document_that_they_may_not_read()
    {
        await CollectFeedbackAsync();
        await Boss.IngestAsync("pay", "salaries", new() { Readers = { "user:ann" } });
        await Boss.IngestAsync("menu", "soup");
        await RateAsync("ann", await AskAsync("ann", "pay"), Rating.Unhelpful);
        await RateAsync("ann", await AskAsync("ann", "menu wrong"), Rating.Unhelpful, new() { Document = "pay" });
        await RateAsync("ann", await AskAsync("ann", "menu"), Rating.Unhelpful, new() { Document = "menu", Quote = "soup" });
        await FailsAsync(
            StatusCode.NotFound,
            async () => await RateAsync("bob", await AskAsync("bob", "menu"), Rating.Unhelpful, new() { Document = "pay" }));

        var all = await ListFeedbackAsync("boss");
        Assert.Equal(3, all.Count);
        var update = new UpdateFeedbackRequest { Collection = _collection, Id = all[2].Id };
        await FailsAsync(StatusCode.NotFound, FeedbackOf("wendy").UpdateFeedbackAsync(update, cancellationToken: Token));
        Assert.DoesNotMatch("pay|wrong", await ExportAsync("wendy"));

        await Boss.IngestAsync("pay", "nothing secret", new() { Readers = { "user:ann", "user:wendy" } });
        Assert.Equal(["menu"], (await ListFeedbackAsync("wendy")).Select(entry => entry.Question));

        await DeleteAsync("pay");
        await DeleteAsync("menu");
        var left = Assert.Single(await ListFeedbackAsync("boss"));
        Assert.Equal(("menu", "", null), (left.Question, left.Answer, left.Passage));
    }

    [Fact]
    public async Task A_writer_is_not_shown_how_many_documents_a_user_sees()
    {
        await CollectFeedbackAsync();
        await Boss.IngestAsync("menu", "soup");

        await RateAsync("ann", await AskAsync("ann", "list menu"), Rating.Unhelpful);

        Assert.Empty(Assert.Single(await ListFeedbackAsync("wendy")).Answer);
    }

    [Fact]
    public async Task Feedback_is_exported_for_eval_and_put_back_once()
    {
        await CollectFeedbackAsync();
        await Boss.IngestAsync("規則.txt", "apples");
        await AskAsync("ann", "unknown", notified: true);
        await AskAsync("bob", "Unknown", notified: true);
        var unsaved = new SendFeedbackRequest
        {
            Question = "which \"fruit\"?",
            Collections = { _collection },
            NotifiedCollections = { _collection },
            Feedback = new() { Rating = Rating.Unhelpful },
        };
        await FeedbackOf("kiosk").SendFeedbackAsync(unsaved, cancellationToken: Token);
        var update = new UpdateFeedbackRequest
        {
            Collection = _collection,
            Id = (await ListFeedbackAsync("wendy"))[0].Id,
            Passage = new() { Document = "規則.txt", Page = 1, Quote = "apples" },
        };
        await FeedbackOf("wendy").UpdateFeedbackAsync(update, cancellationToken: Token);

        const string Expected = """
            {"question":"which \"fruit\"?","evidence":[{"document":"規則.txt","page":1}],"answers":["apples"]}
            {"question":"Unknown","answers":[]}

            """;
        Assert.Equal(Expected, await ExportAsync("wendy"));

        var import = new ImportFeedbackRequest { Collection = _collection, Entries = { await ListFeedbackAsync("wendy") } };
        async Task<int> ImportAsync() => (await FeedbackOf("wendy").ImportFeedbackAsync(import, cancellationToken: Token)).Imported;
        Assert.Equal(0, await ImportAsync());
        await BefallAsync("collection made again", "規則.txt");
        Assert.Empty(await ListFeedbackAsync("wendy"));
        Assert.Equal((3, 0), (await ImportAsync(), await ImportAsync()));
        Assert.Equal(Expected, await ExportAsync("wendy"));
    }

    private FeedbackService.FeedbackServiceClient FeedbackOf(string user) => new(office.ChannelOf(user));

    private async Task<Collection> CollectFeedbackAsync()
    {
        await Boss.Collections.CreateCollectionAsync(new() { Name = _collection }, cancellationToken: Token);
        return await Boss.Collections.UpdateCollectionAsync(
            new() { Collection = _collection, CollectsFeedback = true }, cancellationToken: Token);
    }

    private async Task<SendFeedbackResponse> RateAsync(
        string user, ConverseResponse saved, Rating rating, RightPassage? passage = null, bool notified = true)
    {
        var request = new SendFeedbackRequest
        {
            TurnId = saved.TurnId,
            Feedback = new() { Rating = rating, Comment = "Not so.", Passage = passage },
            NotifiedCollections = { notified ? [_collection] : Array.Empty<string>() },
        };
        return await FeedbackOf(user).SendFeedbackAsync(request, cancellationToken: Token);
    }

    private async Task<List<FeedbackEntry>> ListFeedbackAsync(string user)
    {
        List<FeedbackEntry> entries = [];
        var request = new ListFeedbackRequest { Collection = _collection, PageSize = 2 };
        do
        {
            var page = await FeedbackOf(user).ListFeedbackAsync(request, cancellationToken: Token);
            entries.AddRange(page.Entries);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return entries;
    }

    private async Task<string> ExportAsync(string user)
    {
        using var call = FeedbackOf(user).ExportFeedback(new() { Collection = _collection }, cancellationToken: Token);
        var frames = await call.ResponseStream.ReadAllAsync(Token).ToListAsync(Token);
        return string.Concat(frames.Select(frame => frame.Data.ToStringUtf8()));
    }
}
