using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class ShellTests(Chromium chromium)
{
    [Fact]
    public async Task The_start_page_opens_the_collection_that_was_last_shown()
    {
        await using var web = await TestWeb.StartAsync();
        web.Collections.Listed["default"] = new() { Name = "default" };
        web.Collections.Listed["hr"] = new() { Name = "hr", DisplayName = "الموارد البشرية" };
        await using var tab = await chromium.OpenAsync(web.At("/"));

        await Expect(tab.Field("Collection")).ToHaveValueAsync("default");
        await tab.Field("Collection").SelectOptionAsync("hr");
        await tab.SeeAsync(".welcome", "الموارد البشرية");
        await tab.Page.WaitForFunctionAsync("() => fabricrag.lastCollection() === 'hr'");
        await tab.Page.GotoAsync("/");
        await Expect(tab.Page).ToHaveURLAsync(web.At("/?collection=hr").AbsoluteUri);

        web.Collections.Listed.TryRemove("hr", out _);
        await tab.Page.GotoAsync("/");
        await Expect(tab.Field("Collection")).ToHaveValueAsync("default");
    }

    [Fact]
    public async Task The_accessibility_check_finds_a_button_without_a_name()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/no-such-page"));
        await tab.Page.EvaluateAsync("() => { document.body.append(document.createElement('button')); }");

        var failure = await Record.ExceptionAsync(tab.AssertAccessibleAsync);

        Assert.Contains("button-name", failure?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_file_that_is_dropped_on_any_page_is_added_and_never_among_the_samples()
    {
        await using var web = await TestWeb.StartAsync();
        await using var tab = await chromium.OpenAsync(web.At("/"));
        using var folder = new TempFolder();

        await tab.SeeAsync(".welcome", "These samples");
        await tab.DropAsync(folder.Write("Ask.txt", "text"));
        await tab.SeeAsync(".composer .tray", "1 file");
        await Expect(tab.Field("Collection")).ToHaveValueAsync("default");

        foreach (var page in new[] { "Search", "Map", "Review", "Model" })
        {
            await tab.GoAsync(page);
            await tab.SeeAsync("h1", page);
            await tab.DropAsync(folder.Write($"{page}.txt", "text"));
            await tab.SeeAsync(".documents .name", $"{page}.txt");
        }

        Assert.Equal(5, web.Documents.Stored.Count);
    }
}
