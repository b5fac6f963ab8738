using System.CommandLine;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

internal sealed class DocsTagCommand : CliCommand
{
    private const int NamesAtOnce = 1000;

    private readonly Argument<string[]> _names;
    private readonly Option<string[]> _add;
    private readonly Option<string[]> _remove;
    private readonly ListingOptions _filter;

    public DocsTagCommand()
        : base("tag", "Add tags to documents, or remove some. Each keeps its other tags.")
    {
        _names = Takes(new Argument<string[]>("name") { Description = "As `docs list` shows it. Or choose with the options." });
        _add = Takes(CommonOptions.Repeated("--add", "tag", "A tag to add."));
        _remove = Takes(CommonOptions.Repeated("--remove", "tag", "A tag to remove."));
        _filter = new(this);
    }

    public override Task<ExitCode> RunAsync(Invocation run)
    {
        if (!run.Has(_add) && !run.Has(_remove))
        {
            throw CliException.WrongCall("Say what to change, with --add or --remove.");
        }

        var (names, filter) = (run.Get(_names) ?? [], _filter.Read(run));
        DocumentChanges.RequireEither(names, filter);
        var selections = filter is null
            ? names.Distinct().Chunk(NamesAtOnce).Select(some => new DocumentSelection { Names = { some } })
            : [new() { Filter = filter }];

        var request = new UpdateDocumentsRequest
        {
            Collection = run.Collection,
            AddTags = { run.Get(_add) ?? [] },
            RemoveTags = { run.Get(_remove) ?? [] },
        };
        var outcomes = selections.ToAsyncEnumerable()
            .SelectMany(selection => run.Client.Documents.UpdateManyAsync(new(request) { Selection = selection }, run.Cancellation));
        return DocumentChanges.ReportAsync(run, "Updating", "updated", outcomes);
    }
}
