using System.Text;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using Spectre.Console;

namespace FabricRag.Cli.Tests.Fakes;

/// <summary>Runs the command line in this process. It has a stub for Azure's credential, and reaches no host that a test does not give it.</summary>
internal sealed record Shell(FakeStack Stack)
{
    public string ConnectionString { get; init; } = Stack.ConnectionString;

    public string? StorageConnectionString { get; init; }

    public string Input { get; init; } = "";

    public bool IsTerminal { get; init; }

    public Func<HttpMessageHandler> Web { get; init; } = () => throw new InvalidOperationException("This test has no web.");

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public CancellationToken Stop { get; init; } = Token;

    public async Task<Outcome> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var surroundings = new Surroundings
        {
            Out = ScreenOf(output),
            Error = ScreenOf(error),
            OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(Input)),
            ConnectionString = ConnectionString,
            StorageConnectionString = StorageConnectionString,
            OtherCredential = new StubCredential(),
            WebHandler = Web,
            Time = Time,
        };
        return new(await CommandLine.RunAsync(args, surroundings, Stop), output.ToString(), error.ToString());
    }

    private Screen ScreenOf(StringWriter writer) => new(writer, !IsTerminal ? null : AnsiConsole.Create(new()
    {
        Out = new AnsiConsoleOutput(writer),
        Ansi = AnsiSupport.Yes,
        Interactive = InteractionSupport.Yes,
        Enrichment = new() { UseDefaultEnrichers = false },
    }));
}

internal sealed record Outcome(int Code, string Out, string Error)
{
    public List<JsonNode> Items => [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

    /// <summary>Each item as "status document", by document.</summary>
    public IEnumerable<string> Statuses => Items.OrderBy(item => (string?)item["document"], StringComparer.Ordinal).Select(item => $"{item["status"]} {item["document"]}");
}
