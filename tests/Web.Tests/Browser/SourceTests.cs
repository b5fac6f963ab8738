using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class SourceTests(Chromium chromium)
{
    private const string Link = "https://contoso.sharepoint.com/sites/hr/Gear%20(2025).pdf";

    private static Answer Linked
    {
        get
        {
            var answer = FakeQuery.Generated("They are free. [1]");
            answer.Citations[0].SourceUrl = Link;
            answer.Citations[0].Page = 3;
            return answer;
        }
    }

    [Fact]
    public async Task A_citation_links_to_its_original_in_each_API()
    {
        await using var web = await TestWeb.StartAsync();
        web.Query.Send(Linked, Linked);

        using var rest = await web.PostAsync("/api/v1/collections/samples/ask", """{"question":"Helmets?"}""");
        using var chat = await web.PostAsync("/v1/chat/completions", """{"model":"samples","messages":[{"role":"user","content":"Helmets?"}]}""");

        Assert.Equal(
            Link, (await TestWeb.ReadAsync(rest)).GetProperty("citations")[0].GetProperty("source_url").GetString());
        var message = (await TestWeb.ReadAsync(chat)).GetProperty("choices")[0].GetProperty("message");
        Assert.EndsWith($" <{Link}#page=3>", message.GetProperty("content").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_pages_link_to_an_original_and_show_how_each_source_fared()
    {
        await using var web = await TestWeb.StartAsync();
        var noon = new DateTimeOffset(2026, 3, 4, 12, 0, 0, TimeSpan.Zero);
        web.Sources.Listed =
        [
            new() { Name = "https://example.invalid/docs/", Status = SyncStatus.Succeeded, Documents = 12, EndTime = noon.ToTimestamp() },
            new()
            {
                Name = "https://contoso.sharepoint.com/sites/human-resources/Shared Documents/<b>Pay</b>",
                Status = SyncStatus.Failed,
                Error = "Microsoft Graph answered 403 accessDenied.",
                EndTime = noon.ToTimestamp(),
                SuccessTime = noon.AddDays(-1).ToTimestamp(),
            },
        ];
        await using var tab = await chromium.OpenAsync(web.At("/"));

        await tab.AskAsync("Helmets?");
        web.Query.Send(FakeQuery.Hit, Linked);
        await Expect(tab[".citations a.original"]).ToHaveAttributeAsync("href", $"{Link}#page=3");
        await tab.AssertAccessibleAsync();

        await tab.GoAsync("Documents");
        await Expect(tab[".sources .state"]).ToHaveTextAsync(["Synced", "Failed"]);
        await tab.SeeAsync(".sources .entry", "12 documents · Last synced 4 Mar 2026, 21:00");
        await tab.SeeAsync(
            ".sources .entry:has-text('<b>Pay</b>'):has-text('403 accessDenied')", "Last success 3 Mar 2026");
        await tab.AssertAccessibleAsync();

        var listed = JsonElement.Parse(await web.Http.GetStringAsync("/api/v1/collections/samples/sources", TestContext.Current.CancellationToken));
        Assert.Equal(
            ["succeeded", "failed"],
            listed.GetProperty("sources").EnumerateArray().Select(source => source.GetProperty("status").GetString()));
    }
}
