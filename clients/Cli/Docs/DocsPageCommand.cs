using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

internal sealed class DocsPageCommand : CliCommand
{
    private readonly Argument<string> _name;
    private readonly Argument<int> _page;

    public DocsPageCommand()
        : base("page", "Print the lines of one page of a PDF or a scan. With --json, each word has its box.")
    {
        _name = Takes(new Argument<string>("name") { Description = "As `docs list` shows it." });
        _page = Takes(new Argument<int>("page") { Description = "Counts from 1." });
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var lines = run.Client.Documents.ReadPageTextAsync(run.Collection, run.Get(_name)!, run.Get(_page), run.Cancellation);
        await foreach (var line in lines)
        {
            var text = string.Join(' ', line.Words.Select(word => word.Text));
            if (run.Json)
            {
                var words = new JsonArray([.. line.Words.Select(ToJson)]);
                run.Out.Json(new JsonObject { ["text"] = text, ["degrees"] = line.Degrees, ["words"] = words });
            }
            else
            {
                run.Out.Line(text);
            }
        }

        return ExitCode.Done;
    }

    private static JsonObject ToJson(PrintedWord word) => new()
    {
        ["text"] = word.Text,
        ["left"] = word.Box.Left,
        ["top"] = word.Box.Top,
        ["right"] = word.Box.Right,
        ["bottom"] = word.Box.Bottom,
    };
}
