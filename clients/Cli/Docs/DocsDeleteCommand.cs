using System.CommandLine;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

internal sealed class DocsDeleteCommand : CliCommand
{
    private readonly Argument<string[]> _names;
    private readonly ListingOptions _filter;

    public DocsDeleteCommand()
        : base("delete", "Remove documents from the index, the originals and every cache.")
    {
        _names = Takes(new Argument<string[]>("name") { Description = "As `docs list` shows it. Or choose with the options." });
        _filter = new(this);
    }

    public override Task<ExitCode> RunAsync(Invocation run)
    {
        var (names, filter) = (run.Get(_names) ?? [], _filter.Read(run));
        DocumentChanges.RequireEither(names, filter);
        if (filter is null)
        {
            return DocumentChanges.ReportAsync(
                run, "Deleting", "deleted", names, (name, token) => run.Client.Documents.DeleteAsync(run.Collection, name, token));
        }

        var request = new DeleteDocumentsRequest { Collection = run.Collection, Selection = new() { Filter = filter } };
        return DocumentChanges.ReportAsync(run, "Deleting", "deleted", run.Client.Documents.DeleteManyAsync(request, run.Cancellation));
    }
}
