using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FabricRag.Testing.Browser;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Stack.Tests.Web;

/// <summary>Conversations, sources, feedback and the list of documents, in a browser on the real stack.</summary>
public sealed class EverydayPageTests(SharedStack shared, Chromium chromium)
{
    private const string Leave = "# Annual leave\n\nEmployees get 25 days of annual leave each year.";
    private const string OldLeave = "# Annual leave\n\nEmployees get 20 days of annual leave each year.";
    private const string Parking = "# Parking\n\nThe parking garage closes at 22:00 on weekdays.";
    private const string LeaveQuestion = "How many days of annual leave do employees get?";

    [Fact]
    public async Task A_conversation_is_saved_copied_continued_renamed_and_deleted_and_hides_a_deleted_source()
    {
        await using var tab = await OpenAsync("web-talk", ("leave.md", Leave), ("parking.md", Parking));

        await tab.AskAsync(LeaveQuestion);
        await Expect(tab.Page).ToHaveURLAsync(new Regex("conversation="));
        var link = await tab.CopyAsync("Copy a link to this conversation");
        var copy = await tab.CopyAsync("Copy");
        Assert.Matches(@"(?s)^How many.*25 days.*” \[1\]\n\nSources:\n\[1\] leave\.md\nhttp\S+$", copy);

        await tab.Page.GotoAsync(copy.Split('\n')[^1]);
        await tab.SeeAsync(".context mark", "25 days");
        await tab.Page.GotoAsync(link);
        await tab.SeeAsync(".answer", "25 days");
        await tab.AskAsync("When does the parking garage close?");
        await tab.SeeAsync(".answer", "22:00");
        await tab.Page.ReloadAsync();
        await Expect(tab[".exchange > h2"]).ToHaveTextAsync([LeaveQuestion, "When does the parking garage close?"]);
        await Expect(tab.Page).ToHaveURLAsync(link);

        await tab[".history li:has([aria-current]) [title=Rename]"].ClickAsync();
        await tab.Field("Title").FillAsync("Leave <b>and</b> parking");
        await tab.ConfirmAsync("Save");
        await tab.SeeAsync(".history [aria-current]", "Leave <b>and</b> parking");

        await tab.GoAsync("Documents");
        await tab.Button("Delete leave.md").ClickAsync();
        await tab.ConfirmAsync("Delete for good");
        await Expect(tab[".documents .name"]).ToHaveTextAsync(["parking.md"]);
        await tab.GoAsync("Ask");
        await tab.SeeAsync(".exchange .notice", "This answer is not shown.");
        await Expect(tab["main"]).Not.ToContainTextAsync("25 days");
        await tab.AssertAccessibleAsync();

        await tab.Button("Delete “Leave <b>and</b> parking”").ClickAsync();
        await tab.ConfirmAsync("Delete for good");
        await tab.SeeAsync(".welcome", "web-talk");
        await tab.Page.GotoAsync(link);
        await tab.SeeAsync(".notice", "There is no such conversation.");
    }

    [Fact]
    public async Task A_collection_opens_with_its_overview_and_a_question_draws_on_the_sources_that_are_picked()
    {
        await using var tab = await OpenAsync(
            "web-pick", ("now/leave.md?tag=current&meta=year=2025", Leave), ("old/leave.md?meta=year=2019", OldLeave), ("parking.md", Parking));

        await tab.SeeAsync(".overview", "3 MD");
        await tab[".examples button"].First.ClickAsync();
        await tab.SeeAsync(".kind", "quote");
        await tab.Button("New conversation").ClickAsync();

        await tab[".overview .facet:has-text('old')"].ClickAsync();
        await tab.AskAsync(LeaveQuestion);
        await Expect(tab[".citations .place b"]).ToHaveTextAsync(["old/leave.md"]);
        await Expect(tab.Page).ToHaveURLAsync(new Regex("conversation="));
        await tab.Page.ReloadAsync();
        await tab.Button("Remove old").ClickAsync();

        await tab.Button("Choose sources").ClickAsync();
        await tab.Field("samples").CheckAsync();
        await tab["dialog .code"].FillAsync("year ge");
        await tab.Button("Use these").ClickAsync();
        await Expect(tab["dialog .notice"]).ToBeVisibleAsync();
        await tab.AssertAccessibleAsync();
        await tab["dialog .code"].FillAsync("");
        await tab.ConfirmAsync("Use these");
        await tab.AskAsync("How much does a day pass cost?");
        await Expect(tab[".exchange:last-of-type .citations .badge"]).ToHaveTextAsync("samples");
        await tab[".exchange:last-of-type .citations button"].ClickAsync();
        await tab.SeeAsync(".context mark", "€9");

        await tab.Page.GotoAsync("/search?collection=web-pick&q=annual+leave");
        await tab.Button("Choose sources").ClickAsync();
        await tab["dialog .code"].FillAsync("year lt 2020");
        await tab.ConfirmAsync("Use these");
        await Expect(tab[".hit .open b"]).ToHaveTextAsync(["old/leave.md"]);
        await tab.Button("Sources").ClickAsync();
        await tab["dialog .code"].FillAsync("");
        await tab.Field("current").CheckAsync();
        await tab.ConfirmAsync("Use these");
        await Expect(tab[".hit .open b"]).ToHaveTextAsync(["now/leave.md"]);
    }

    [Fact]
    public async Task Writers_review_and_export_what_went_wrong_once_users_are_told()
    {
        await using var tab = await OpenAsync("web-review", ("leave.md", Leave), ("parking.md", Parking));
        await tab.Field("Do not save this conversation").CheckAsync();
        await tab.AskAsync("Who painted the ceiling of the Sistine Chapel?");
        await tab.SeeAsync(".bar", "Not saved");

        await tab.GoAsync("Review");
        await tab.Button("Turn on").ClickAsync();
        await tab.SeeAsync(".setting", "Feedback is being collected");
        await tab.GoAsync("Ask");
        await tab.Button("New conversation").ClickAsync();
        await tab.ConfirmAsync("Discard");
        await tab.SeeAsync(".disclosure", "They do not see your name.");
        await tab.AskAsync(LeaveQuestion);
        await tab.Button("Helpful").ClickAsync();
        await Expect(tab.Button("Helpful")).ToHaveAttributeAsync("aria-pressed", "true");
        await tab.Button("Not helpful").ClickAsync();
        await tab["dialog textarea"].FillAsync("It leaves out part-timers.");
        await tab[".candidate:has-text('leave.md')"].ClickAsync();
        await tab.ConfirmAsync("Send");
        await tab.SeeAsync(".verdict", "The writers of “web-review” will see it.");
        await tab.AskAsync("What is the capital of Peru?");
        await tab.SeeAsync(".kind", "No answer found");

        await tab.GoAsync("Review");
        await Expect(tab[".complaints h2"]).ToHaveTextAsync(["What is the capital of Peru?", LeaveQuestion]);
        await tab.Field("Unhelpful").CheckAsync();
        await Expect(tab[".complaints h2"]).ToHaveTextAsync([LeaveQuestion]);
        await tab.SeeAsync(".complaints", "It leaves out part-timers.");
        await tab.Button("Change the passage").ClickAsync();
        await tab["dialog textarea"].FillAsync("25 days");
        await tab.AssertAccessibleAsync();
        await tab.ConfirmAsync("Save");
        await Expect(tab[".right .excerpt"]).ToHaveTextAsync("25 days");
        await tab.AssertAccessibleAsync();
        await tab[".right button"].ClickAsync();
        await Expect(tab[".context mark"]).ToHaveTextAsync("25 days");

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["a:has-text('Export')"].ClickAsync());
        var lines = await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        var exported = Assert.Single(lines, line => JsonElement.Parse(line).GetProperty("question").GetString() == LeaveQuestion);
        Assert.Contains("leave.md", exported, StringComparison.Ordinal);

        await tab.Button("Delete").ClickAsync();
        await tab.ConfirmAsync("Delete for good");
        await tab.SeeAsync(".empty", "Nothing to review");
    }

    [Fact]
    public async Task A_named_collection_is_filled_sorted_and_edited_and_its_skipped_files_outlast_a_reload()
    {
        await using var tab = await OpenAsync("samples");
        using var folder = new TempFolder();
        folder.Write("hr/leave.md", Leave);
        folder.Write("hr/parking.md", $"{Parking} Bicycles park in the yard.");
        folder.Write("about.md", "We mend bicycles.");
        folder.Write("film.mp4", "a video");
        await File.WriteAllBytesAsync(Path.Combine(folder.Path, "data.bin"), new byte[64], TestContext.Current.CancellationToken);

        await tab.GoAsync("Documents");
        await tab.Button("New collection").ClickAsync();
        await tab["dialog input"].FillAsync("人事部");
        await tab.ConfirmAsync("Create");
        await tab.SeeAsync(".lede", "0 documents in “人事部”");
        await tab.DropAsync(folder.Path);
        await tab.SeeAsync(".tray h2", "5 files: 3 added, 2 skipped");
        await tab.Page.ReloadAsync();
        await Expect(tab[".tray .name"]).ToHaveTextAsync(["film.mp4", "data.bin"]);
        await tab.Button("Dismiss").ClickAsync();
        await Expect(tab[".tray"]).ToHaveCountAsync(0);

        await tab.Button("Sort by Size").ClickAsync();
        await Expect(tab[".documents .name"]).ToHaveTextAsync(["hr/parking.md", "hr/leave.md", "about.md"]);
        await Expect(tab[".documents .updated"].First).ToHaveTextAsync(new Regex(@", \d\d:\d\d"));
        await tab[".folders a"].ClickAsync();
        await Expect(tab[".documents .name"]).ToHaveTextAsync(["parking.md", "leave.md"]);

        await tab.Field("Select this page").CheckAsync();
        await tab.AssertAccessibleAsync();
        await tab.Button("Edit").ClickAsync();
        await tab.Field("Tags to add").FillAsync("policy");
        await tab.Field("Key 1").FillAsync("year");
        await tab.Field("Value 1").FillAsync("2025");
        await tab.ConfirmAsync("Save");
        await Expect(tab[".documents .about .badge"]).ToHaveTextAsync(["policy", "policy"]);

        await tab[".documents .name:has-text('leave.md')"].ClickAsync();
        await tab.SeeAsync(".facts", "year: 2025");
        await tab.Button("Edit").ClickAsync();
        await tab.Button("Remove policy").ClickAsync();
        await tab.Field("Value 1").FillAsync("2026");
        await tab.Field("Readers").FillAsync("group:hr");
        await tab.Field("Readers").PressAsync("Enter");
        await tab.SeeAsync("dialog .chip", "group:hr");
        await tab.AssertAccessibleAsync();
        await tab.ConfirmAsync("Save");
        await tab.SeeAsync(".facts:has-text('group:hr'):not(:has-text('policy'))", "year: 2026");

        await tab.Page.GoBackAsync();
        await Expect(tab[".documents .name"]).ToHaveTextAsync(["parking.md", "leave.md"]);
        await tab.Button("Rename").ClickAsync();
        await tab["dialog input"].FillAsync("Персонал");
        await tab.ConfirmAsync("Save");
        await tab.SeeAsync(".lede", "3 documents in “Персонал”");
    }

    /// <summary>Opens Ask on a collection. A document's name may end in the query of its upload.</summary>
    private async Task<Tab> OpenAsync(string collection, params (string Name, string Text)[] documents)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = (await shared.GetAsync()).Address("web") };
        foreach (var (name, text) in documents)
        {
            var path = $"/api/v1/collections/{collection}/documents/{name}{(name.Contains('?') ? '&' : '?')}wait=true";
            using var reply = await http.PutAsync(path, new StringContent(text, Encoding.UTF8), TestContext.Current.CancellationToken);
            reply.EnsureSuccessStatusCode();
        }

        return await chromium.OpenAsync(new(http.BaseAddress, $"/?collection={collection}"));
    }
}
