using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace FabricRag.Testing.Browser;

/// <summary>One browser tab. A script error, or anything that the content security policy had to block, fails its test.</summary>
public sealed class Tab : IAsyncDisposable
{
    public const int Patience = 90_000;

    private const string RunAxe = """
        async () => (await axe.run({ resultTypes: ["violations"] })).violations
            .map(finding => `${finding.impact} ${finding.id}: ${finding.nodes[0].html}`)
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();
    private static readonly SemaphoreSlim Clipboard = new(1);

    private readonly ConcurrentQueue<string> _errors = new();

    public Tab(IPage page)
    {
        Page = page;
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.PageError += (_, error) => _errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public Task SeeAsync(string selector, string text) => Assertions.Expect(this[selector].Filter(new() { HasText = text }).First).ToBeVisibleAsync();

    public Task GoAsync(string page) => Page.Locator(".masthead nav").GetByRole(AriaRole.Link, new() { Name = page }).ClickAsync();

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    /// <summary>Presses a button of the dialog that is open, and waits for the dialog to close.</summary>
    public async Task ConfirmAsync(string button)
    {
        await this["dialog[open]"].GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
        await Assertions.Expect(this["dialog"]).ToHaveCountAsync(0);
    }

    /// <summary>Presses a button, and gives what it has put on the clipboard.</summary>
    public async Task<string> CopyAsync(string button)
    {
        // All tabs share one clipboard.
        await Clipboard.WaitAsync();
        try
        {
            await Page.EvaluateAsync("document.getElementById('toast').textContent = ''");
            await Button(button).ClickAsync();
            await SeeAsync("#toast", "copied");
            return await Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        }
        finally
        {
            Clipboard.Release();
        }
    }

    // Only the browser's own input can carry a folder; a scripted event has no entries.
    public async Task DropAsync(string path)
    {
        await Assertions.Expect(this["#drop-target"]).ToBeAttachedAsync();
        var session = await Page.Context.NewCDPSessionAsync(Page);
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
        {
            var data = new { items = Array.Empty<object>(), files = new[] { path }, dragOperationsMask = 1 };
            await session.SendAsync("Input.dispatchDragEvent", new() { ["type"] = type, ["x"] = 600, ["y"] = 200, ["data"] = data });
        }
    }

    public async Task AskAsync(string question)
    {
        await Field("Question").FillAsync(question);
        await Field("Question").PressAsync("Enter");
    }

    public async Task UploadAsync(params (string Name, byte[] Content)[] files)
    {
        var input = this["input[type=file][multiple]:enabled"];
        await input.SetInputFilesAsync(files.Select(file => new FilePayload { Name = file.Name, MimeType = "application/octet-stream", Buffer = file.Content }));
    }

    /// <summary>Checks the page as it stands with axe, light and wide, then dark at phone width, where nothing may stick out sideways.</summary>
    public async Task AssertAccessibleAsync()
    {
        // The package's own runner loads axe twice for each run, once in a new tab.
        if (!await Page.EvaluateAsync<bool>("'axe' in window"))
        {
            await Page.EvaluateAsync(Axe);
        }

        foreach (var (scheme, width) in new[] { (ColorScheme.Dark, 360), (ColorScheme.Light, 1280) })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.SetViewportSizeAsync(width, 800);
            var findings = await Page.EvaluateAsync<string[]>(RunAxe);
            Assert.True(findings.Length == 0, $"{scheme} at {width}: {string.Join('\n', findings)}");
            Assert.Empty(await Page.EvaluateAsync<string[]>(
                "[...document.querySelectorAll('html, .page, .dialog .body')].filter(box => box.scrollWidth > box.clientWidth).map(box => box.tagName)"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        var errors = _errors.ToList();
        await Page.Context.CloseAsync();
        Assert.True(errors.Count == 0, string.Join('\n', errors));
    }
}
