using System.Text.Json;
using System.Text.RegularExpressions;
using FabricRag.Testing.Browser;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Stack.Tests.Web;

public sealed class TablePageTests(SharedStack shared, Chromium chromium)
{
    [Fact]
    public async Task The_map_is_drawn_and_its_dots_can_be_read_by_keyboard()
    {
        await using var tab = await chromium.OpenAsync(new((await shared.GetAsync()).Address("web"), "/map?collection=samples"));

        await tab[".legend button:has-text('stations.txt')"].ClickAsync();
        await Expect(tab[".legend [aria-pressed=true]"]).ToHaveCountAsync(1);
        await tab.Page.WaitForFunctionAsync("""
            () => { const canvas = document.querySelector("canvas"); return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean); }
            """);
        await tab["canvas"].PressAsync("ArrowRight");
        await tab.SeeAsync(".point a", "stations.txt");
        await tab.AssertAccessibleAsync();

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["a:has-text('JSON')"].ClickAsync());
        Assert.Contains("stations.txt", await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_is_checked_embedded_and_downloaded()
    {
        await using var tab = await chromium.OpenAsync(new((await shared.GetAsync()).Address("web"), "/tables?collection=web-tables"));
        using var folder = new TempFolder();

        await tab.SeeAsync(".empty", "No table jobs yet");
        await tab["input[type=file]:enabled"].SetInputFilesAsync(folder.Write("notes.csv", "Id,Text\n1,A flat tyre\n2,A loose chain\n"));
        await Expect(tab["form .preview tbody tr"]).ToHaveTextAsync([new Regex("A flat tyre"), new Regex("A loose chain")]);
        await tab.Page.GetByLabel("Embed", new() { Exact = true }).CheckAsync();
        await tab["[data-main-input]"].FillAsync("{Txet}");
        await tab.Button("Estimate").ClickAsync();
        await tab.SeeAsync(".notice", "Txet");

        await tab["[data-main-input]"].FillAsync("{Text}");
        await tab.Button("Start").ClickAsync();
        await tab.SeeAsync(".jobs .state", "Succeeded");
        await tab.SeeAsync(".result td", "A loose chain");
        await tab.AssertAccessibleAsync();

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab["a:has-text('JSONL')"].ClickAsync());
        var rows = await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Equal("notes-result.jsonl", download.SuggestedFilename);
        Assert.Equal(["A flat tyre", "A loose chain"], rows.Select(row => JsonElement.Parse(row).GetProperty("Text").GetString()));
    }

    [Fact]
    public async Task A_dropped_CSV_is_indexed_as_rows_and_its_page_leads_back_to_the_template()
    {
        await using var tab = await chromium.OpenAsync(new((await shared.GetAsync()).Address("web"), "/tables?collection=web-rows"));
        using var folder = new TempFolder();

        await Expect(tab["input[type=file]"]).ToBeEnabledAsync();
        await tab.DropAsync(folder.Write("faults.csv", "Id,Text\n1,A flat tyre\n2,A loose chain\n"));
        await tab.Field("Index as rows").CheckAsync();
        await tab.Button("{Text}").ClickAsync();
        await tab.Button("Index the rows").ClickAsync();
        await Expect(tab[".piece .prose"]).ToHaveTextAsync(["A flat tyre", "A loose chain"]);

        await tab["a:has-text('Index as rows')"].ClickAsync();
        await tab.SeeAsync(".chosen", "faults.csv: 2 rows, 2 columns");
        await Expect(tab["[data-main-input]"]).ToHaveValueAsync("{Text}");
    }
}
