using System.Net;
using Microsoft.Extensions.Time.Testing;
using static Microsoft.Playwright.Assertions;

namespace FabricRag.Web.Tests.Browser;

public sealed class SignInTests(Chromium chromium)
{
    private const string Key = "a-reader-key-of-more-than-32-characters";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static Dictionary<string, string?> WithKey => new()
    {
        ["FabricRag:Access:StackKey"] = "the-stack-key-of-more-than-32-characters",
        ["FabricRag:Access:Keys:kiosk:Key"] = Key,
        ["FabricRag:Access:Keys:kiosk:Roles"] = "reader:samples",
    };

    [Fact]
    public async Task A_key_signs_a_browser_in_with_its_roles_until_the_session_ends()
    {
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var web = await TestWeb.StartAsync(WithKey, time);
        await using var tab = await chromium.OpenAsync(web.At("/search?q=helmets"));

        await SignInAsync(tab, "wrong");
        await tab.SeeAsync(".notice", "That key is not known here.");
        await tab.AssertAccessibleAsync();
        await SignInAsync(tab, Key);
        await tab.SeeAsync(".hit", "Helmets are free.");
        Assert.Equal("user:kiosk", web.Query.LastCaller!.Id);

        await tab.GoAsync("Documents");
        await tab.SeeAsync("h1", "Documents");
        await Expect(tab[".dropzone"]).ToHaveCountAsync(0);
        await tab.DropAsync(typeof(SignInTests).Assembly.Location);
        await tab.SeeAsync("#toast", "Only a writer of “samples” can add documents.");

        time.Advance(TimeSpan.FromHours(8.1));
        await tab.SeeAsync(".notice", "Your sign-in has ended.");
    }

    [Fact]
    public async Task The_identity_provider_signs_a_browser_in_and_the_stack_learns_who_it_is()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var web = await TestWeb.StartAsync(new(WithKey)
        {
            ["FabricRag:Access:Oidc:Authority"] = provider.Address,
            ["FabricRag:Access:Oidc:Audience"] = "api://fabricrag",
            ["FabricRag:Web:ClientId"] = IdentityProvider.ClientId,
            ["FabricRag:Web:ClientSecret"] = IdentityProvider.ClientSecret,
        });
        await using var tab = await chromium.OpenAsync(web.At("/search?q=helmets"));

        await tab["text=Continue with your organisation"].ClickAsync();
        await tab.SeeAsync(".hit", "Helmets are free.");
        Assert.Equal(["user:ada", "group:crew"], web.Query.LastCaller!.Viewer.Principals);

        await tab.Button("Sign out").ClickAsync();
        provider.Refuses = true;
        await tab["text=Continue with your organisation"].ClickAsync();
        await tab.SeeAsync(".notice", "The identity provider did not sign you in.");
        Assert.Equal(401, await tab.Page.EvaluateAsync<int>("fetch('/api/v1/collections').then(reply => reply.status)"));
    }

    [Fact]
    public async Task Every_way_in_needs_the_key_and_gets_its_roles_and_no_more()
    {
        await using var web = await TestWeb.StartAsync(WithKey);
        foreach (var path in new[] { "/api/v1/collections/samples/search", "/v1/chat/completions", "/mcp", "/_blazor/negotiate" })
        {
            using var anonymous = await web.PostAsync(path, "{}");
            Assert.Equal((path, HttpStatusCode.Unauthorized, "unauthenticated"), (path, anonymous.StatusCode, (await TestWeb.ReadAsync(anonymous)).GetProperty("code").GetString()));
        }

        web.Http.DefaultRequestHeaders.Authorization = new("Bearer", Key);
        using var allowed = await web.PostAsync("/api/v1/collections/samples/search", """{"query":"a"}""");
        using var other = await web.PostAsync("/api/v1/collections/payroll/search", """{"query":"a"}""");
        using var upload = await web.Http.PutAsync("/api/v1/collections/samples/documents/a.txt", new StringContent("a"), Token);

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.Forbidden, HttpStatusCode.Forbidden], [allowed.StatusCode, other.StatusCode, upload.StatusCode]);
    }

    [Fact]
    public async Task Signing_in_leads_to_no_other_site_and_no_other_site_can_do_it()
    {
        await using var web = await TestWeb.StartAsync(WithKey);
        FormUrlEncodedContent Form() => new([new("key", Key), new("to", "//elsewhere.invalid/")]);

        using var own = await web.Http.PostAsync("/sign-in", Form(), Token);
        web.Http.DefaultRequestHeaders.Add("Origin", "https://elsewhere.invalid");
        using var foreign = await web.Http.PostAsync("/sign-in", Form(), Token);

        Assert.Equal(("/", HttpStatusCode.Forbidden), (own.Headers.Location?.OriginalString, foreign.StatusCode));
    }

    private static async Task SignInAsync(Tab tab, string key)
    {
        await tab["[name=key]"].FillAsync(key);
        await tab["[name=key]"].PressAsync("Enter");
    }
}
