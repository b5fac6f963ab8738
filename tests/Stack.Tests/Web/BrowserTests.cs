using System.Drawing;
using System.Net;
using System.Text;
using FabricRag.Testing.Browser;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Stack.Tests.Web;

public sealed class BrowserTests(SharedStack shared, Chromium chromium)
{
    [Fact]
    [Trait("Pitfall", "A fact at the top of page 2")]
    public async Task A_citation_highlights_the_quoted_words_on_a_PDF_and_on_a_scan_of_it()
    {
        var pdf = new FerryPdf();
        await using var tab = await OpenAsync("/documents?collection=web-pdf");

        await AssertHighlightAsync(tab, "ferries.pdf", pdf.Bytes, pdf.Words);
        await Expect(tab.Field("Page number")).ToHaveValueAsync("2");
        await tab.AssertAccessibleAsync();

        var scan = await (await tab.Page.APIRequest.GetAsync("/api/v1/collections/web-pdf/pages/2/ferries.pdf")).BodyAsync();
        await tab.Page.GotoAsync("/documents?collection=web-scan");
        await AssertHighlightAsync(tab, "scan.png", scan, pdf.Words);
    }

    [Fact]
    public async Task A_first_visit_offers_questions_and_search_explains_and_filters()
    {
        await using var tab = await OpenAsync("/?collection=samples");

        await tab.SeeAsync(".examples", "How do I unlock a bike?");
        await tab.AssertAccessibleAsync();
        await tab.Button("How much does a day pass cost?").ClickAsync();
        await tab.SeeAsync(".answer td", "€9");
        await tab.AskAsync("Who painted the ceiling of the Sistine Chapel?");
        await tab.SeeAsync("details[open]", "The nearest passages");

        await tab.GoAsync("Search");
        await tab["[aria-label=Query]"].FillAsync("station");
        await tab.Page.GetByLabel("Explain the scores").CheckAsync();
        await tab.SeeAsync(".explanation", "vector");
        await tab.Button("Choose sources").ClickAsync();
        await tab.Field("stations.txt").CheckAsync();
        await tab.ConfirmAsync("Use these");
        await Expect(tab[".hit .open b"]).ToHaveTextAsync(["stations.txt"]);
        await tab.AssertAccessibleAsync();

        await tab.Page.GoBackAsync();
        await tab.SeeAsync(".hit", "rider-guide.pdf");
    }

    [Fact]
    public async Task A_failed_file_says_why_and_can_be_retried_and_deleted()
    {
        await using var tab = await OpenAsync("/documents?collection=web-failed");

        await tab.UploadAsync(("cut.pdf", new FerryPdf().Bytes[..200]));
        await tab.SeeAsync(".documents .reason", "PDF");
        await tab.Button("Retry cut.pdf").ClickAsync();

        var jobs = new JobService.JobServiceClient((await shared.GetAsync()).Channel("pipeline"));
        await Eventually.GetAsync(
            () => jobs.ListJobsAsync(new() { Collection = "web-failed" }).ResponseAsync,
            list => list.Jobs is [{ State: JobState.Failed }, ..] && list.Jobs.Sum(each => each.Attempts) > 1);
        await tab.Page.ReloadAsync();
        await tab.Button("Delete cut.pdf").ClickAsync();
        await tab.ConfirmAsync("Delete for good");
        await tab.SeeAsync(".empty", "No documents yet");
    }

    [Fact]
    public async Task Hostile_text_stays_text_on_every_page()
    {
        const string Markup = "<img src=/leak.png onerror=alert(1)>";
        const string Name = "<b onclick=alert(1)>#?&%2F.html";
        var html = $"<html><script>fetch('/leak.js')</script><h1>{WebUtility.HtmlEncode(Markup)}</h1>" +
            $"<p>The lighthouse password is {WebUtility.HtmlEncode(Markup)} or ![a](/leak.png) today.</p></html>";
        await using var tab = await OpenAsync("/documents?collection=web-hostile");

        await tab.UploadAsync((Name, Encoding.UTF8.GetBytes(html)));
        await tab.SeeAsync(".documents .state", "Ready");
        await tab.Page.GetByRole(AriaRole.Link, new() { Name = Name }).ClickAsync();
        await tab.SeeAsync(".piece", Markup);
        await tab.AssertAccessibleAsync();
        await tab.Page.GetByLabel("Chunks", new() { Exact = true }).CheckAsync();
        await tab.SeeAsync("ol[aria-label=Chunks]", Markup);

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["a:has-text('Original')"].ClickAsync());
        Assert.Equal(html, await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken));

        // Opened by its address, an original is still saved and not shown.
        await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.EvaluateAsync("address => { location.href = address; }", download.Url));
        await tab.Page.GotoAsync("/?collection=web-hostile");
        await tab.AskAsync("What is the lighthouse password?");
        await tab.SeeAsync(".answer", Markup);
        await tab[".citations button"].ClickAsync();
        await tab.SeeAsync(".context mark", Markup);
        await tab.Page.GotoAsync($"/search?collection=web-hostile&q={Uri.EscapeDataString(Markup)}&explain=true");
        await tab.SeeAsync(".hit", Markup);

        Assert.All(tab.Requests.Select(address => new Uri(address)), address =>
            Assert.Equal((new Uri(tab.Page.Url).Authority, false), (address.Authority, address.AbsolutePath.Contains("leak", StringComparison.Ordinal))));
    }

    private static async Task AssertHighlightAsync(Tab tab, string name, byte[] content, RectangleF words)
    {
        await tab.UploadAsync((name, content));
        await tab.SeeAsync(".documents .state", "Ready");
        await tab.GoAsync("Ask");
        await tab.AskAsync(FerryPdf.Question);
        await tab.SeeAsync(".kind", "Quoted");
        await Expect(tab[".answer"]).ToHaveTextAsync(FerryPdf.Sentence);
        await tab[".citations button"].ClickAsync();

        // The sentence is low on its page, so it is in view only if the panel has gone to it.
        await Expect(tab[".leaf:not(.loading) rect"]).ToBeInViewportAsync();
        var (page, box) = ((await tab[".leaf img"].BoundingBoxAsync())!, (await tab[".leaf rect"].BoundingBoxAsync())!);
        var highlight = new RectangleF((box.X - page.X) / page.Width, (box.Y - page.Y) / page.Height, box.Width / page.Width, box.Height / page.Height);

        // A hundredth of the page is about a letter's width, and a fifth of the way to the next line.
        Assert.True(RectangleF.Inflate(highlight, 0.004f, 0.002f).Contains(words), $"{highlight} does not cover {words}.");
        Assert.True(RectangleF.Inflate(words, 0.02f, 0.015f).Contains(highlight), $"{highlight} reaches well beyond {words}.");

        // A drag along the printed sentence selects it, also from margin to margin.
        await tab.SeeAsync(".printed span", "21:40");
        var middle = page.Y + ((words.Top + words.Bottom) / 2 * page.Height);
        await tab.Page.Mouse.MoveAsync(page.X + (words.Left * page.Width) - 20, middle);
        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(page.X + (words.Right * page.Width) + 40, middle);
        await tab.Page.Mouse.UpAsync();
        Assert.Equal(FerryPdf.Sentence, await tab.Page.EvaluateAsync<string>("getSelection().toString()"));
    }

    private async Task<Tab> OpenAsync(string path) => await chromium.OpenAsync(new((await shared.GetAsync()).Address("web"), path));
}
