using FabricRag.Cli.Tests.Sync;

namespace FabricRag.Stack.Tests;

public sealed class WebSiteSyncTests(SharedStack shared)
{
    [Fact]
    public async Task A_web_site_is_answered_from_with_links_to_its_own_pages_and_never_from_its_footer()
    {
        await using var site = await new TestSite(TimeProvider.System).StartAsync();
        site.Text("/robots.txt", "User-agent: *\nDisallow: /staff");
        site.Page(
            "/", $"Welcome aboard. {TestSite.Links("prices", "staff", "calendar?month=0", "guide.pdf", "pets.php")}");
        site.Status("/prices", 301, "/fares");
        site.Page("/fares", $"A single ferry ticket costs 4 euros. {TestSite.Links("/#top", "prices", "times")}");
        site.Page("/times", "The first boat leaves at six.");
        site.Page("/pets.php", "Dogs travel free on the lower deck.");
        site.Page("/staff", "The safe opens with code marzipan.");
        site.File(
            "/guide.pdf",
            "application/pdf",
            File.ReadAllBytes(Repository.PathOf("samples/documents/rider-guide.pdf")));
        var stack = await shared.GetAsync();
        string[] sync = ["sync", site.Address, "--delay", "0", "--max-depth", "3", "-c", "site", "--json"];

        var first = (await stack.RunCliAsync(sync)).Json();
        site.Status("/pets.php", 410);
        var second = (await stack.RunCliAsync(sync)).Json();
        using var folder = new TempFolder();
        var questions = folder.Write(
            "questions.txt", "How much is a single ferry ticket?\nHow do I unlock a bike?");
        var answers = (await stack.RunCliAsync("ask", "--from", questions, "-c", "site", "--json")).Json();
        var hits = (await stack.RunCliAsync("search", "switchboard open, safe code", "--top", "50", "-c", "site", "--json")).Json();

        Assert.Equal(10, first.Count(item => item.GetProperty("status").GetString() == "added"));
        Assert.Equal(
            [new("removed", 1), new("skipped", 1), new("unchanged", 9)],
            second.CountBy(item => item.GetProperty("status").GetString()!).OrderBy(count => count.Key));
        Assert.Equal(
            [$"{site.Address}/fares", $"{site.Address}/guide.pdf"],
            answers.Select(answer => answer.GetProperty("citations")[0].GetProperty("source_url").GetString()));
        Assert.DoesNotMatch("switchboard|marzipan|Home port", hits[0].GetProperty("hits").ToString());
    }
}
