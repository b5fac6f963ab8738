using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class AskPageTests(Chromium chromium)
{
    [Fact]
    public async Task A_generated_answer_streams_and_can_be_followed_up_by_keyboard_alone()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/"));
        var keys = tab.Page.Keyboard;

        await Expect(tab["textarea"]).ToBeFocusedAsync();
        await keys.TypeAsync("Helmets?\n");
        web.Query.Send(FakeQuery.Hit, "They are");
        await tab.SeeAsync(".answer", "They are");
        web.Query.Send(FakeQuery.Generated("They are **free** [1] ![a](/leak.png) <img src=/leak.png>"));
        await tab.SeeAsync(".kind", "Generated");

        await tab[".answer .reference"].PressAsync("Enter");
        await Expect(tab[".evidence"]).ToBeFocusedAsync();
        await Expect(tab[".context mark"]).ToHaveTextAsync("Helmets are free.");
        await tab.AssertAccessibleAsync();
        await keys.PressAsync("Escape");
        await Expect(tab[".answer .reference"]).ToBeFocusedAsync();

        await keys.TypeAsync("/And locks?\n");
        web.Query.Send(FakeQuery.Hit, "A guess", new Answer { Text = "I don't know" });
        await tab.SeeAsync("details[open]", "Locks cost extra.");
        await Expect(tab[".answer"].Last).ToHaveTextAsync("I don't know");
        Assert.Equal(("And locks?", "Helmets?"), (web.Query.Asked!.Question, Assert.Single(web.Query.Asked.History).Question));
        Assert.DoesNotContain(tab.Requests, address => address.Contains("leak", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Each_shape_of_answer_looks_like_what_it_is()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/"));

        await tab.AskAsync("Do locks cost extra?");
        web.Query.Send(FakeQuery.Hit, Answers.TwoQuotes);
        await tab.SeeAsync(".kind", "Doubtful");
        await Expect(tab[".doubtful .answer mark"]).ToHaveTextAsync("Locks cost extra.");
        await Expect(tab[".quotation .place b"]).ToHaveTextAsync(["guide.md", "plus.md"]);
        await Expect(tab[".quotation .answer"].Last).ToHaveTextAsync("Locks are free.");

        await tab.AskAsync("What documents do you have?");
        web.Query.Send(Answers.About);
        Assert.Equal(Answers.About.Text, await tab[".answer.about"].InnerTextAsync());

        await tab.AskAsync("Compare helmets and locks");
        web.Query.Send(Answers.PartlyVerified.Steps[0]);
        await tab.SeeAsync(".steps[open]", "Searching for locks");
        web.Query.Send(FakeQuery.Hit, Answers.PartlyVerified);
        await Expect(tab[".unverified"]).ToHaveTextAsync(["Three locks cost", "15 euros", "a day."]);
        await tab.SeeAsync(".notice", "1 unverified statement");
        await tab.SeeAsync(".notice", "The rerank server failed.");
        await tab.AssertAccessibleAsync();
    }

    [Fact]
    public async Task An_outage_a_failed_answer_and_a_stopped_one_are_each_explained_and_overcome()
    {
        await using var web = await TestWeb.StartAsync();
        web.Collections.Error = DomainErrors.FailedPrecondition("The catalog is from a newer version.");
        await using var tab = await chromium.OpenAsync(web.At("/"));

        await tab.SeeAsync(".notice", "The catalog is from a newer version.");
        web.Collections.Error = null;
        await tab[".examples button"].First.ClickAsync();

        web.Query.Send(FakeQuery.Hit, DomainErrors.Unavailable("The model is down."));
        await tab.SeeAsync(".notice", "The model is down.");
        await tab.Button("Try again").ClickAsync();

        web.Query.Send(FakeQuery.Hit, "Slowly");
        await tab.SeeAsync(".answer", "Slowly");
        await tab.Button("Stop").ClickAsync();
        await tab.SeeAsync(".notice", "The answer was stopped.");
        await web.Query.Abandoned.Task.WaitAsync(TimeSpan.FromMilliseconds(Tab.Patience), TestContext.Current.CancellationToken);
        await Expect(tab[".exchange"]).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task The_question_box_attaches_files_and_an_unsaved_conversation_is_not_discarded_unasked()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/?collection=default"));
        await tab.AskAsync("Helmets?");
        web.Query.Send(FakeQuery.Hit, FakeQuery.Generated("They are free. [1]"));
        await tab.SeeAsync(".bar", "Not saved");

        await tab.UploadAsync(("gear.txt", "Locks"u8.ToArray()));
        await tab.SeeAsync(".composer .tray", "1 file: 1 pending");
        await Expect(tab[".prompt"].GetByText("New conversation")).ToHaveCountAsync(0);
        await tab.Button("New conversation").ClickAsync();
        await tab.ConfirmAsync("Keep");
        await tab.SeeAsync(".answer", "They are free.");

        await tab.Button("New conversation").ClickAsync();
        await tab.ConfirmAsync("Discard");
        await Expect(tab[".exchange"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Queued_documents_are_not_called_no_documents()
    {
        await using var web = await TestWeb.StartAsync();
        web.Collections.Listed["hr"] = new() { Name = "hr", PendingDocuments = 6 };
        await using var tab = await chromium.OpenAsync(web.At("/?collection=hr"));

        foreach (var page in new[] { "Ask", "Search", "Map" })
        {
            await tab.GoAsync(page);
            await Expect(tab.Page).ToHaveTitleAsync($"{page} · FabricRag");
            await tab.SeeAsync(".busy", "6 documents are being indexed.");
            await Expect(tab["main"]).Not.ToContainTextAsync("no searchable documents");
        }
    }

    [Fact]
    public async Task On_a_phone_Back_closes_the_evidence_and_stays_on_the_page()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/search?q=helmets"));
        await tab.Page.SetViewportSizeAsync(360, 700);

        await tab[".hit .open"].ClickAsync();
        await Expect(tab[".hit"]).ToBeHiddenAsync();
        await tab.Page.GoBackAsync();
        await Expect(tab[".hit .open"]).ToBeFocusedAsync();

        await tab.GoAsync("Ask");
        await tab.AskAsync("Helmets?");
        web.Query.Send(FakeQuery.Hit, FakeQuery.Generated("They are free. [1]"));
        await tab[".citations button"].ClickAsync();
        await tab.SeeAsync(".context mark", "Helmets are free.");
        await tab.Page.GoBackAsync();
        await tab.SeeAsync(".answer", "They are free.");

        // Closing it by its button leaves no step behind.
        await tab[".citations button"].ClickAsync();
        await tab.Button("Close the evidence").ClickAsync();
        await tab.SeeAsync(".answer", "They are free.");
        await tab.Page.GoBackAsync();
        await tab.SeeAsync("h1", "Search");
    }
}
