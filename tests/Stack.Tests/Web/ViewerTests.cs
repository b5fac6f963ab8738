using FabricRag.Testing.Browser;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Stack.Tests.Web;

public sealed class ViewerTests(SharedStack shared, Chromium chromium)
{
    [Fact]
    public async Task A_linked_passage_opens_and_its_document_is_paged_searched_and_zoomed()
    {
        await using var tab = await chromium.OpenAsync(new((await shared.GetAsync()).Address("web"), "/documents?collection=web-viewer"));
        await tab.UploadAsync(("ferries.pdf", new FerryPdf().Bytes));
        await tab.SeeAsync(".documents .state", "Ready");
        await tab.GoAsync("Ask");
        await tab.AskAsync(FerryPdf.Question);
        await tab[".citations button"].ClickAsync();
        var link = await tab.CopyAsync("Copy a link to this passage");

        await tab.Page.GotoAsync(link);
        await Expect(tab[".leaf:not(.loading) rect"]).ToBeInViewportAsync();
        await tab.Button("Previous page").ClickAsync();
        await tab.SeeAsync(".printed span", "Bicycles");
        await Expect(tab[".evidence .where > span"]).ToHaveTextAsync("page 1");
        Assert.Equal(0, await tab[".desk"].EvaluateAsync<int>("desk => desk.scrollTop"));
        await tab.Field("Page number").FillAsync("99");
        await tab.Field("Page number").PressAsync("Enter");
        await Expect(tab.Field("Page number")).ToHaveValueAsync("2");

        await tab.Field("Find in the document").FillAsync("ÓN ");
        await tab.SeeAsync(".find", "2 of 3");
        await Expect(tab[".matches > div"]).ToHaveCountAsync(2);
        await tab.Button("Previous match").ClickAsync();
        await Expect(tab.Field("Page number")).ToHaveValueAsync("1");
        await Expect(tab[".matches > .current"]).ToBeInViewportAsync();

        var fitted = (await tab[".leaf"].BoundingBoxAsync())!.Width;
        foreach (var level in new[] { "125%", "150%", "200%", "300%", "400%" })
        {
            await tab.Button("Zoom in").ClickAsync();
            await Expect(tab[".pager .level"]).ToHaveTextAsync(level);
        }

        Assert.Equal(4 * fitted, (await tab[".leaf"].BoundingBoxAsync())!.Width, 2.0);
        await Expect(tab[".leaf img"]).ToHaveJSPropertyAsync("naturalWidth", 3000);

        await tab.Field("Text").CheckAsync();
        await Expect(tab[".context mark.current"]).ToHaveTextAsync("on");
        await Expect(tab.Field("Find in the document")).ToHaveValueAsync("ÓN ");
        await tab.Field("Find in the document").FillAsync("kiosk");
        await Expect(tab[".context mark.current"]).ToHaveTextAsync("kiosk");

        await tab.Page.GotoAsync(link.Replace("passage=", "passage=0", StringComparison.Ordinal));
        await tab.SeeAsync(".evidence .notice", "The document has changed");
    }

    [Fact]
    public async Task The_command_line_gives_the_words_of_a_page_with_their_boxes()
    {
        var stack = await shared.GetAsync();

        var lines = (await stack.RunCliAsync("docs", "page", "rider-guide.pdf", "1", "-c", "samples", "--json")).Json().ToList();

        Assert.Equal("Harbour Bikes rider guide", lines[0].GetProperty("text").GetString());
        var lefts = lines[0].GetProperty("words").EnumerateArray().Select(word => word.GetProperty("left").GetDouble()).ToList();
        Assert.Equal(4, lefts.Distinct().Count());
        Assert.Equal(lefts.Order(), lefts);
    }
}
