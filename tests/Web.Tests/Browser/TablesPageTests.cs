using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class TablesPageTests(Chromium chromium)
{
    [Fact]
    public async Task A_job_that_ends_before_it_is_listed_again_is_shown_as_ended()
    {
        await using var web = await TestWeb.StartAsync();
        web.Jobs.Set(new() { Id = "1", Kind = JobKind.Embed, Document = "notes.csv", State = JobState.Failed });
        await using var tab = await chromium.OpenAsync(web.At("/tables"));

        await tab.Button("Retry the job on notes.csv").ClickAsync();

        await tab.SeeAsync(".jobs .state", "Succeeded");
    }

    [Fact]
    public async Task The_rows_of_a_running_job_show_as_they_come()
    {
        await using var web = await TestWeb.StartAsync();
        var job = new Job { Id = "1", Kind = JobKind.Prompt, Document = "notes.csv", State = JobState.Running, Total = 30 };
        web.Jobs.Set(job);
        await using var tab = await chromium.OpenAsync(web.At("/tables"));

        await tab.Button("Rows").ClickAsync();
        await tab.SeeAsync(".result", "Waiting for the first rows");
        foreach (var (done, shown) in new[] { (2, 2), (12, 10) })
        {
            web.Tables.Finished = done;
            web.Jobs.Set(new(job) { Done = done });
            await Expect(tab[".result tbody tr"]).ToHaveCountAsync(shown);
        }

        await tab.Button("Later rows").ClickAsync();
        await Expect(tab[".result td:last-child"]).ToHaveTextAsync(["Reply 11", "Reply 12"]);
    }
}
