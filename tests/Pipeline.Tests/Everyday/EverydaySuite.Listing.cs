using Google.Protobuf;

namespace FabricRag.Pipeline.Tests;

public abstract partial class EverydaySuite
{
    [Fact]
    public async Task Documents_are_filtered_sorted_paged_and_counted_as_far_as_the_caller_may_see()
    {
        await Boss.IngestAsync("hr/Résumé.PDF", "1234", new() { Tags = { "cv", "2024" }, Metadata = { ["year"] = "2024" } });
        await Boss.IngestAsync("hr/old/plan.txt", "123", new() { Tags = { "cv" } });
        await Boss.IngestAsync("HR/a_b.txt", "123", new() { Tags = { "cvs" } });
        await Boss.IngestAsync("📁/人事", "damaged");
        await Boss.IngestAsync("hr/pay/secret.xlsx", "1", new() { Tags = { "pay" }, Readers = { "user:bob" }, Metadata = { ["grade"] = "A" } });
        var third = (await Boss.GetAsync("HR/a_b.txt")).UpdateTime;
        await Boss.IngestAsync("hr/Résumé.PDF", "12345", new() { Tags = { "cv", "2024" }, Metadata = { ["year"] = "2024" } });

        Assert.Equal("a_b.txt plan.txt Résumé.PDF 人事", await ListAsync(new(), DocumentOrder.Name));
        Assert.Equal("人事 Résumé.PDF plan.txt a_b.txt", await ListAsync(new(), DocumentOrder.Name, descending: true));
        Assert.Equal("Résumé.PDF 人事 a_b.txt plan.txt", await ListAsync(new(), DocumentOrder.UpdateTime, descending: true));
        Assert.Equal("Résumé.PDF plan.txt a_b.txt 人事", await ListAsync(new(), DocumentOrder.CreateTime));
        Assert.Equal("a_b.txt plan.txt Résumé.PDF 人事", await ListAsync(new(), DocumentOrder.Size));
        Assert.Equal("plan.txt Résumé.PDF", await ListAsync(new() { Folder = "hr" }));
        Assert.Equal("Résumé.PDF", await ListAsync(new() { Folder = "hr/", DirectOnly = true }));
        Assert.Equal("人事", await ListAsync(new() { Folder = "📁" }));
        Assert.Equal("Résumé.PDF", await ListAsync(new() { NameContains = "pdf RESUME" }));
        Assert.Equal("a_b.txt", await ListAsync(new() { NameContains = "_" }));
        Assert.Equal("plan.txt Résumé.PDF", await ListAsync(new() { Tags = { "cv" } }));
        Assert.Equal("Résumé.PDF", await ListAsync(new() { Kinds = { "pdf", "xlsx" } }));
        Assert.Equal("人事", await ListAsync(new() { Statuses = { DocumentStatus.Failed } }));
        Assert.Equal("plan.txt", await ListAsync(new() { UpdatedBefore = third }));
        Assert.Equal("a_b.txt Résumé.PDF 人事", await ListAsync(new() { UpdatedSince = third }));
        await FailsAsync(StatusCode.InvalidArgument, () => ListAsync(new() { Folder = "\0" }));

        var jump = new ListDocumentsRequest { Collection = _collection, Order = DocumentOrder.Name, Skip = 3, WithTotal = true };
        var page = await As("ann").Documents.ListDocumentsAsync(jump, cancellationToken: Token);
        Assert.Equal((4, "📁/人事"), (page.TotalSize, page.Documents.Single().Name));

        static string Counts(IEnumerable<FacetCount> counts) => string.Join(' ', counts.Select(count => $"{count.Value}={count.Documents}"));
        var overview = await As("ann").Collections.GetOverviewAsync(new() { Collection = _collection }, cancellationToken: Token);
        var (collection, facets) = (overview.Collection, overview.Facets);
        Assert.Equal((3, 1, 4, 18), (collection.Documents, collection.FailedDocuments, facets.Documents, facets.Size));
        Assert.Equal(
            ["hr=2 HR=1 📁=1", "cv=2 2024=1 cvs=1", "txt=2 =1 pdf=1", "year=1"],
            new[] { facets.Folders, facets.Tags, facets.Kinds, facets.MetadataKeys }.Select(Counts));
        var inside = new GetDocumentFacetsRequest { Collection = _collection, Filter = new() { Folder = "hr" } };
        Assert.Equal("hr/old=1 hr/pay=1", Counts((await As("bob").Documents.GetDocumentFacetsAsync(inside, cancellationToken: Token)).Folders));
    }

    [Fact]
    public async Task Many_documents_are_changed_or_deleted_in_one_call_and_hidden_ones_are_left_alone()
    {
        await Boss.IngestAsync("x/a", "a", new() { Tags = { "old", "own" } });
        await Boss.IngestAsync("x/hidden", "h", new() { Readers = { "user:bob" } });
        await Boss.IngestAsync("b", "b");
        var documents = As("wendy").Documents;
        async Task<List<DocumentOutcome>> RunAsync(AsyncServerStreamingCall<ChangeDocumentsResponse> call)
        {
            var outcomes = await call.ResponseStream.ReadAllAsync(Token).SelectMany(page => page.Outcomes).ToListAsync(Token);
            await Boss.WaitAsync(outcomes.Select(outcome => outcome.Job?.Id).OfType<string>());
            return outcomes;
        }

        var update = new UpdateDocumentsRequest
        {
            Collection = _collection,
            Selection = new() { Names = { "x/a", "x/hidden", "absent\0", "b" } },
            Changes = new() { SourceUrl = "https://example.invalid/" },
            AddTags = { "new" },
            RemoveTags = { "old" },
        };
        var changed = await RunAsync(documents.UpdateDocuments(update, cancellationToken: Token));
        Assert.Equal([true, false, false, true], changed.Select(outcome => outcome.Job is not null));
        Assert.Equal(changed[2].Error, changed[1].Error);
        Assert.Equal(new() { Tags = { "new", "own" }, SourceUrl = update.Changes.SourceUrl }, (await Boss.GetAsync("x/a")).Settings);

        var delete = new DeleteDocumentsRequest { Collection = _collection, Selection = new() };
        await FailsAsync(StatusCode.InvalidArgument, () => RunAsync(documents.DeleteDocuments(delete, cancellationToken: Token)));
        delete.Selection.Filter = new() { Folder = "x" };
        Assert.Equal("x/a", (await RunAsync(documents.DeleteDocuments(delete, cancellationToken: Token))).Single().Name);
        Assert.Equal(["b", "x/hidden"], (await Boss.ListAsync()).Select(document => document.Name));
    }

    [Fact]
    public async Task Skipped_uploads_are_listed_until_they_are_dismissed_or_uploaded_again()
    {
        foreach (var name in new[] { "a", "b", "c", "a" })
        {
            await Boss.IngestAsync(name, "unsupported");
        }

        await Boss.IngestAsync("hidden", "unsupported", new() { Readers = { "user:bob" } });
        await Boss.IngestAsync("c", "readable");
        async Task<List<Job>> SkippedAsync(string user) =>
            [.. (await As(user).Documents.ListSkippedUploadsAsync(new() { Collection = _collection }, cancellationToken: Token)).Jobs];
        async Task<int> DismissAsync(params string[] ids) => (await As("wendy").Documents.DismissSkippedUploadsAsync(
            new() { Collection = _collection, JobIds = { ids } }, cancellationToken: Token)).Dismissed;

        var skipped = await SkippedAsync("wendy");
        Assert.Equal([("a", "This is no document."), ("b", "This is no document.")], skipped.Select(job => (job.Document, job.Error)));
        Assert.Equal((1, 1, 0), (await DismissAsync(skipped[0].Id), await DismissAsync(), await DismissAsync()));
        Assert.Equal(["hidden"], (await SkippedAsync("boss")).Select(job => job.Document));
    }

    [Fact]
    public async Task A_collection_is_made_from_a_display_name_in_any_script()
    {
        async Task<Collection> CreateAsync(string displayName, string user = "wendy") =>
            await As(user).Collections.CreateCollectionAsync(new() { DisplayName = displayName }, cancellationToken: Token);

        var japanese = await CreateAsync(" 人事部 ");
        Assert.Matches("^c-[0-9a-f]{8}$", japanese.Name);
        Assert.Equal(("人事部", japanese.Name), (japanese.DisplayName, (await CreateAsync("人事部")).Name));
        Assert.NotEqual((await CreateAsync("人事部 2024")).Name, (await CreateAsync("総務部 2024")).Name);
        Assert.Equal("cafe-menus", (await CreateAsync("Café Menus")).Name);
        Assert.Matches("^cafe-menus-[0-9a-f]{8}$", (await CreateAsync("Cafe: menus")).Name);
        await FailsAsync(StatusCode.PermissionDenied, () => CreateAsync("Mine", "ann"));
        await FailsAsync(StatusCode.InvalidArgument, () => CreateAsync(" "));
    }

    [Fact]
    public async Task A_table_is_previewed_and_its_results_are_shown_while_its_job_runs()
    {
        var tables = new TableService.TableServiceClient(office.ChannelOf("wendy"));
        var csv = ByteString.CopyFromUtf8("Name,Größe\nfirst,1\nheld,2\nthird,3\n");
        using var previewing = tables.PreviewTable(cancellationToken: Token);
        await previewing.RequestStream.WriteAsync(new() { Name = "t.csv", Rows = 2, Data = csv }, Token);
        await previewing.RequestStream.CompleteAsync();
        var preview = await previewing;
        Assert.Equal(["Name", "Größe"], preview.Columns);
        Assert.Equal((3, "first 1 held 2"), (preview.TotalRows, string.Join(' ', preview.Rows.SelectMany(row => row.Cells))));

        var gate = new Gate();
        office.Pipeline.Stages.OnEmbed = (request, token) => request.Texts.Contains("third") ? gate.PassAsync(token) : Task.CompletedTask;
        using var embedding = tables.EmbedTable(cancellationToken: Token);
        var header = new TableHeader { Collection = _collection, Name = "t.csv", Column = "Name", BatchSize = 1 };
        await embedding.RequestStream.WriteAsync(new() { Header = header, Data = csv }, Token);
        await embedding.RequestStream.CompleteAsync();
        var job = (await embedding).Job;

        using var patience = new CancellationTokenSource(PipelineCalls.Patience);
        while ((preview = await tables.PreviewResultAsync(new() { JobId = job.Id }, cancellationToken: Token)).Rows.Count < 2)
        {
            await Task.Delay(20, patience.Token);
        }

        Assert.Equal(["Name", "Größe", "embedding", "error"], preview.Columns);
        Assert.Equal(["first", "held"], preview.Rows.Select(row => row.Cells[0]));
        gate.Open();
        await Boss.WaitAsync(job);
        var rest = await tables.PreviewResultAsync(new() { JobId = job.Id, AfterRow = preview.Rows[^1].Number }, cancellationToken: Token);
        Assert.Equal("third", rest.Rows.Single().Cells[0]);
    }

    /// <summary>The file names that Ann is shown, read a page of one at a time.</summary>
    private async Task<string> ListAsync(DocumentFilter filter, DocumentOrder order = DocumentOrder.Name, bool descending = false)
    {
        List<string> names = [];
        var request = new ListDocumentsRequest { Collection = _collection, Filter = filter, Order = order, Descending = descending, PageSize = 1 };
        do
        {
            var page = await As("ann").Documents.ListDocumentsAsync(request, cancellationToken: Token);
            names.AddRange(page.Documents.Select(document => document.Name.Split('/')[^1]));
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return string.Join(' ', names);
    }
}
