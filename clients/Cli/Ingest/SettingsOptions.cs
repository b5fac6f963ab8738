using System.CommandLine;
using FabricRag.Contracts;

namespace FabricRag.Cli.Ingest;

/// <summary>The options that say how documents are labelled, shared and cut.</summary>
internal sealed class SettingsOptions
{
    private readonly Option<string[]> _tags = CommonOptions.Repeated("--tag", "tag", "A label that a search can filter on.");
    private readonly MetadataOption _metadata = new("A fact about the documents that --where can test, such as year=2024.");
    private readonly Option<string[]> _readers = CommonOptions.Repeated("--reader", "user:ID|group:ID", "Show the documents only to these readers.");
    private readonly Option<ChunkingStrategy> _strategy = CommonOptions.Choice(
        "--chunking",
        "Cut along headings, lists and tables, or by length as the Fabric notebooks do. [default: structure]",
        ("structure", ChunkingStrategy.Structure),
        ("page-splitter", ChunkingStrategy.PageSplitter));

    private readonly Option<int?> _maxTokens = CommonOptions.Number("--max-tokens", 1, 1_000_000, "For structure: the most tokens in a chunk.");
    private readonly Option<int?> _minCharacters = CommonOptions.Number("--min-characters", 1, 1_000_000, "For page-splitter: the fewest characters in a chunk. [default: 3000]");
    private readonly Option<int?> _maxCharacters = CommonOptions.Number("--max-characters", 1, 1_000_000, "For page-splitter: the most characters in a chunk. [default: 4000]");

    private readonly Option<bool> _rows = CommonOptions.Flag("--rows", "Index each row of a table as one item, with its other columns as fields.");
    private readonly Option<string> _template = new("--template") { Description = "For --rows: each row's text, with columns in braces, such as \"Title: {Summary}\".", HelpName = "text" };

    public SettingsOptions(Command command) =>
        Array.ForEach<Option>([_tags, _metadata, _readers, _strategy, _maxTokens, _minCharacters, _maxCharacters, _rows, _template], command.Add);

    public DocumentSettings Read(Invocation run)
    {
        var splitter = run.Get(_strategy) == ChunkingStrategy.PageSplitter;
        if (splitter ? run.Has(_maxTokens) : run.Has(_minCharacters) || run.Has(_maxCharacters))
        {
            throw CliException.WrongCall("--max-tokens goes with --chunking structure, and --min-characters and --max-characters with --chunking page-splitter.");
        }

        var template = run.Get(_template) ?? "";
        if (run.Get(_rows) != template.Length > 0 || (run.Get(_rows) && (run.Has(_strategy) || run.Has(_maxTokens))))
        {
            throw CliException.WrongCall("--rows and --template go together, and with no chunking option: --rows --template \"Title: {Summary}\".");
        }

        // Naming the default strategy must not make a document count as changed.
        var chunking = new Chunking { Strategy = splitter ? ChunkingStrategy.PageSplitter : default };
        if (run.Get(_maxTokens) is { } tokens)
        {
            chunking.MaxTokens = tokens;
        }

        if (run.Get(_minCharacters) is { } least)
        {
            chunking.MinCharacters = least;
        }

        if (run.Get(_maxCharacters) is { } most)
        {
            chunking.MaxCharacters = most;
        }

        return new()
        {
            Tags = { run.Get(_tags) ?? [] },
            Metadata = { _metadata.Read(run) },
            Readers = { run.Get(_readers) ?? [] },
            Chunking = chunking.Equals(new()) ? null : chunking,
            RowTemplate = template,
        };
    }
}
