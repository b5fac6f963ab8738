using System.IO.Compression;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class DocumentsPageTests(Chromium chromium)
{
    [Theory]
    [InlineData(16, false)]
    [InlineData(17, true)]
    public async Task Many_files_that_are_added_together_are_marked_as_bulk(int count, bool bulk)
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/documents"));

        await tab.UploadAsync([.. Enumerable.Range(0, count).Select(number => ($"{number}.txt", "text"u8.ToArray()))]);

        await Expect(tab[".documents .name"]).ToHaveCountAsync(count);
        Assert.Equal([bulk], web.Documents.Bulk.Values.Distinct());
    }

    [Fact]
    public async Task A_dropped_folder_is_named_as_on_the_command_line_and_each_stage_shows()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/documents"));
        using var folder = new TempFolder();
        folder.Write("a/report.txt", "first");
        folder.Write("b/report.txt", "second");
        folder.Write(".git/objects/1", "litter");
        folder.Write("b/.env", "a secret");
        folder.Write("b/Film.MP4", "a video");
        folder.Write("b/~$report.docx", "a lock");

        await tab.DropAsync(folder.Path);
        await Expect(tab[".documents .name"]).ToHaveTextAsync(["a/report.txt", "b/report.txt"]);
        Assert.Equal("second"u8.ToArray(), web.Documents.Stored["b/report.txt"].Content);

        web.Jobs.Set(new() { Id = "a/report.txt", State = JobState.Running, Stage = JobStage.Embed, Done = 3, Total = 8 });
        await Expect(tab[".documents .stages"]).ToHaveTextAsync(["Embedding 3 of 8", "Queued"]);

        web.Documents.Stored.TryRemove("b/report.txt", out _);
        web.Jobs.Set(new() { Id = "b/report.txt", State = JobState.Skipped, Error = "This type of file is not supported." });
        await tab.SeeAsync(".tray .entry", "This type of file is not supported.");
        await tab.AssertAccessibleAsync();

        web.Documents.Stored["a/report.txt"].Document.Status = DocumentStatus.Ready;
        web.Jobs.Set(new() { Id = "a/report.txt", State = JobState.Succeeded });
        await tab.SeeAsync(".tray h2", "6 files: 1 added, 5 skipped");
        await tab.SeeAsync(".tray .entry:has-text('.git/')", "A hidden folder.");
        await Expect(tab[".documents .state"]).ToHaveTextAsync(["Ready"]);
    }

    [Fact]
    public async Task A_dropped_archive_becomes_its_files()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/documents"));
        using var folder = new TempFolder();
        folder.Write("content/a/report.txt", "first");
        folder.Write("content/b.txt", "second");
        folder.Write("content/.env", "a secret");
        var archive = Path.Combine(folder.Path, "all.zip");
        await ZipFile.CreateFromDirectoryAsync(Path.Combine(folder.Path, "content"), archive, TestContext.Current.CancellationToken);

        await tab.DropAsync(archive);

        await Expect(tab[".documents .name"]).ToHaveTextAsync(["all.zip/a/report.txt", "all.zip/b.txt"]);
        await tab.SeeAsync(".tray h2", "3 files: 2 pending, 1 skipped");
        Assert.Equal("second"u8.ToArray(), web.Documents.Stored["all.zip/b.txt"].Content);
    }

    [Fact]
    public async Task A_double_click_deletes_no_collection_and_the_confirmation_names_what_would_go()
    {
        await using var web = await TestWeb.StartAsync();
        web.Collections.Listed["hr"] = new() { Name = "hr", DisplayName = "人事部", Documents = 12, Chunks = 40 };
        await using var tab = await chromium.OpenAsync(web.At("/documents?collection=hr"));

        await tab.Button("Delete collection").DblClickAsync(new() { Delay = 80 });
        await tab.SeeAsync("dialog h2", "Delete the collection “人事部”?");
        await tab.SeeAsync("dialog", "It holds 12 documents.");
        await Expect(tab.Button("Delete for good")).ToBeDisabledAsync();
        await tab.AssertAccessibleAsync();
        await tab.Page.Keyboard.PressAsync("Escape");
        await Expect(tab.Button("Delete collection")).ToBeFocusedAsync();
        Assert.Contains("hr", web.Collections.Listed.Keys);

        await tab.Button("Delete collection").ClickAsync();
        await tab["dialog input"].FillAsync("hr");
        await tab.ConfirmAsync("Delete for good");
        await tab.SeeAsync("#toast", "Deleted the collection “人事部” with its 12 documents.");
        await Expect(tab.Field("Collection")).ToHaveValueAsync("samples");
        Assert.DoesNotContain("hr", web.Collections.Listed.Keys);
    }

    [Fact]
    public async Task A_list_of_fifty_thousand_is_paged_filtered_and_selected_and_Back_finds_it_as_it_was()
    {
        await using var web = await TestWeb.StartAsync();
        foreach (var name in Enumerable.Range(0, 50_000).Select(number => $"note-{number:00000}.txt"))
        {
            web.Documents.Stored[name] = (new() { Name = name, Status = DocumentStatus.Ready }, []);
        }

        await using var tab = await chromium.OpenAsync(web.At("/documents"));
        await tab.SeeAsync(".paging", "1–50 of 50,000");
        await tab.Field("Filter by name").FillAsync("note-49");
        await tab.SeeAsync(".paging", "1–50 of 1,000");
        await tab.Button("Next page").ClickAsync();
        await Expect(tab[".documents .name:text('note-49050.txt')"]).ToBeInViewportAsync();

        await tab[".documents .name:text('note-49095.txt')"].ClickAsync();
        await tab.SeeAsync("h1", "note-49095.txt");
        await tab.Page.GoBackAsync();
        await Expect(tab.Field("Filter by name")).ToHaveValueAsync("note-49");
        await Expect(tab[".documents .name:text('note-49095.txt')"]).ToBeInViewportAsync();

        await tab.Field("Select note-49091.txt").ClickAsync();
        await tab.Field("Select note-49094.txt").ClickAsync(new() { Modifiers = [KeyboardModifier.Shift] });
        await tab.SeeAsync(".selection", "4 selected");
        await tab.Button("Select all 1,000").ClickAsync();
        await tab.Button("Delete").ClickAsync();
        await tab.SeeAsync("dialog h2", "Delete 1,000 documents?");
        await tab["dialog input"].FillAsync("1000");
        await tab.ConfirmAsync("Delete for good");
        Assert.Equal(("note-49", 50), (web.Documents.Deleted!.Filter.NameContains, web.Documents.LargestPage));
    }

    [Fact]
    public async Task The_second_half_of_a_double_click_confirms_nothing_even_if_it_hits_the_button()
    {
        await using var web = await TestWeb.StartAsync();
        web.Documents.Stored["a.txt"] = (new() { Name = "a.txt", Status = DocumentStatus.Ready }, []);
        await using var tab = await chromium.OpenAsync(web.At("/documents"));

        await tab.Field("Select a.txt").ClickAsync();
        await tab.Button("Delete").ClickAsync();
        await Expect(tab.Button("Keep")).ToBeFocusedAsync();
        await tab.Button("Delete for good").HoverAsync();
        await tab.Page.Mouse.DownAsync(new() { ClickCount = 2 });
        await tab.Page.Mouse.UpAsync(new() { ClickCount = 2 });
        await tab.ConfirmAsync("Keep");

        Assert.Null(web.Documents.Deleted);
    }

    [Fact]
    public async Task A_pending_documents_page_follows_its_job_to_the_end()
    {
        await using var web = await TestWeb.StartAsync();
        var document = new Document { Name = "a.txt", JobId = "1", Status = DocumentStatus.Pending };
        web.Documents.Stored["a.txt"] = (document, []);
        await using var tab = await chromium.OpenAsync(web.At("/document?collection=samples&name=a.txt"));

        web.Jobs.Set(new() { Id = "1", State = JobState.Running, Stage = JobStage.Embed, Done = 3, Total = 8 });
        await tab.SeeAsync(".facts", "Embedding 3 of 8");
        (document.Searchable, document.Status) = (true, DocumentStatus.Ready);
        web.Jobs.Set(new() { Id = "1", State = JobState.Succeeded });

        await tab.SeeAsync(".piece", "Helmets are free.");
    }
}
