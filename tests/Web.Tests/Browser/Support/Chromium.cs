using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(FabricRag.Testing.Browser.Chromium))]

namespace FabricRag.Testing.Browser;

/// <summary>The machine's own Chromium, started on first use and shared by all tests. Without one they skip.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Setting = "FABRICRAG_TEST_CHROMIUM";

    private static readonly string? Executable = Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } chosen
        ? chosen
        : OnPath("chromium") ?? OnPath("chromium-browser") ?? OnPath("google-chrome");

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _started = new(StartAsync);

    public static string? OnPath(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
        .FirstOrDefault(File.Exists);

    /// <summary>A tab with cookies and storage of its own, at this address.</summary>
    public async Task<Tab> OpenAsync(Uri address)
    {
        Needs.That(Executable is not null, $"Put chromium on PATH, or set {Setting} to it.");
        var context = await (await _started.Value).Browser.NewContextAsync(new()
        {
            BaseURL = address.GetLeftPart(UriPartial.Authority),
            ViewportSize = new() { Width = 1280, Height = 800 },
            ReducedMotion = ReducedMotion.Reduce,
            TimezoneId = "Asia/Tokyo",
            Permissions = ["clipboard-read", "clipboard-write"],
        });
        context.SetDefaultTimeout(Tab.Patience);
        var tab = new Tab(await context.NewPageAsync());
        await tab.Page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (_started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await _started.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        Assertions.SetDefaultExpectTimeout(Tab.Patience);
        var driver = await Playwright.CreateAsync();
        string[] offline = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run", "--disable-gpu"];
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Executable, Args = offline }));
    }
}
