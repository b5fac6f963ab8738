using System.CommandLine;
using FabricRag.Contracts;

namespace FabricRag.Cli.Questions;

/// <summary>The options that choose what a search or a question looks in.</summary>
internal sealed class FilterOptions
{
    private readonly Option<string[]> _documents = CommonOptions.Repeated("--document", "name", "Look only in this document.");
    private readonly Option<string[]> _folders = CommonOptions.Repeated(
        "--folder", "path", "Look only in this folder of the collection, at any depth, and in any --document.");

    private readonly Option<string[]> _tags = CommonOptions.Repeated("--tag", "tag", "Look only in documents that have this tag.");
    private readonly Option<string[]> _fields = CommonOptions.Repeated("--field", "name=value", "Look only in table rows that have this value.");
    private readonly Option<string> _where = new("--where")
    {
        Description = "A condition on metadata and row fields, such as \"year ge 2024 and team eq 'hr'\". "
            + "It has eq, ne, gt, ge, lt, le, and, or, not and brackets.",
        HelpName = "condition",
    };

    public FilterOptions(Command command) => Array.ForEach<Option>([_documents, _folders, _tags, _fields, _where], command.Add);

    public SearchFilter Read(Invocation run)
    {
        // An unset shell variable must not turn into a search of everything.
        if (run.Has(_where) && string.IsNullOrWhiteSpace(run.Get(_where)))
        {
            throw CliException.WrongCall("--where needs a condition, such as \"year ge 2024\".");
        }

        var filter = new SearchFilter
        {
            Documents = { run.Get(_documents) ?? [] },
            Folders = { run.Get(_folders) ?? [] },
            Tags = { run.Get(_tags) ?? [] },
            Where = run.Get(_where) ?? "",
        };
        foreach (var field in run.Get(_fields) ?? [])
        {
            if (field.Split('=', 2) is not [{ Length: > 0 } name, var value] || !filter.Fields.TryAdd(name, value))
            {
                throw CliException.WrongCall("--field takes NAME=VALUE, and each name once.");
            }
        }

        return filter;
    }
}
