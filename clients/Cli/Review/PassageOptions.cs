using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Contracts;

namespace FabricRag.Cli.Review;

/// <summary>The options that say where a question's answer stands.</summary>
internal sealed class PassageOptions
{
    private readonly Option<string> _document = new("--document") { Description = "The document that has the right answer.", HelpName = "name" };
    private readonly Option<int?> _page = CommonOptions.Number("--page", 1, int.MaxValue, "The page that has it.");
    private readonly Option<string> _quote = new("--quote") { Description = "The words that answer.", HelpName = "text" };

    public PassageOptions(Command command)
    {
        command.Add(_document);
        command.Add(_page);
        command.Add(_quote);
    }

    public static JsonObject? ToJson(RightPassage? passage) => passage is null ? null : new()
    {
        ["collection"] = passage.Collection,
        ["document"] = passage.Document,
        ["page"] = passage.HasPage ? passage.Page : null,
        ["quote"] = passage.Quote.OrNull(),
    };

    public RightPassage? Read(Invocation run)
    {
        if (run.Get(_document) is not { } document)
        {
            return run.Has(_page) || run.Has(_quote) ? throw CliException.WrongCall("--page and --quote need --document.") : null;
        }

        var passage = new RightPassage
        {
            Collection = run.Get(CommonOptions.Collection) ?? "",
            Document = document,
            Quote = run.Get(_quote) ?? "",
        };
        if (run.Get(_page) is { } page)
        {
            passage.Page = page;
        }

        return passage;
    }
}
