using System.CommandLine;
using FabricRag.Cli.Ingest;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

internal sealed class DocsUpdateCommand : CliCommand
{
    private readonly Argument<string[]> _names;
    private readonly Option<string> _folder;
    private readonly Option<string[]> _tags;
    private readonly Option<bool> _noTags;
    private readonly MetadataOption _metadata = new("A metadata key to add or change. Other keys stay.");
    private readonly Option<string[]> _removedKeys;
    private readonly Option<bool> _noMetadata;
    private readonly Option<string[]> _readers;
    private readonly Option<bool> _noReaders;

    public DocsUpdateCommand()
        : base("update", "Change the tags, metadata or readers of documents. Nothing is embedded again.")
    {
        _names = Takes(new Argument<string[]>("name") { Description = "As `docs list` shows it." });
        _folder = Takes(new Option<string>("--folder") { Description = "In place of names: all documents in this folder.", HelpName = "path" });
        _tags = Takes(CommonOptions.Repeated("--tag", "tag", "A tag that the documents are to have."));
        _noTags = Takes(CommonOptions.Flag("--clear-tags", "Remove all tags."));
        Add(_metadata);
        _removedKeys = Takes(CommonOptions.Repeated("--remove-meta", "key", "A metadata key to remove."));
        _noMetadata = Takes(CommonOptions.Flag("--clear-meta", "Remove all metadata but what --meta gives."));
        _readers = Takes(CommonOptions.Repeated("--reader", "user:ID|group:ID", "A reader who is to see the documents."));
        _noReaders = Takes(CommonOptions.Flag("--clear-readers", "Show the documents to every reader of the collection."));
    }

    public override Task<ExitCode> RunAsync(Invocation run)
    {
        var change = new UpdateDocumentRequest
        {
            Collection = run.Collection,
            Tags = NewList(run, _tags, _noTags),
            Readers = NewList(run, _readers, _noReaders),
            Metadata = { MetadataChanges(run) },
            ClearMetadata = run.Get(_noMetadata),
        };
        if (change is { Tags: null, Readers: null, Metadata.Count: 0, ClearMetadata: false })
        {
            throw CliException.WrongCall(
                "Say what to change, with --tag, --clear-tags, --meta, --remove-meta, --clear-meta, --reader or --clear-readers.");
        }

        var names = run.Get(_names) ?? [];
        var filter = run.Get(_folder) is { Length: > 0 } folder ? new DocumentFilter { Folder = folder } : null;
        DocumentChanges.RequireEither(names, filter);
        if (filter is not null)
        {
            var request = new UpdateDocumentsRequest { Collection = run.Collection, Selection = new() { Filter = filter }, Changes = change };
            return DocumentChanges.ReportAsync(run, "Updating", "updated", run.Client.Documents.UpdateManyAsync(request, run.Cancellation));
        }

        return DocumentChanges.ReportAsync(
            run, "Updating", "updated", names, (name, token) => run.Client.Documents.UpdateAsync(new(change) { Name = name }, token));
    }

    private static StringList? NewList(Invocation run, Option<string[]> values, Option<bool> clear) => (run.Has(values), run.Has(clear)) switch
    {
        (true, true) => throw CliException.WrongCall($"Give either {values.Name} or {clear.Name}, not both."),
        (false, false) => null,
        _ => new() { Values = { run.Get(values) ?? [] } },
    };

    /// <summary>An empty value removes its key.</summary>
    private Dictionary<string, string> MetadataChanges(Invocation run)
    {
        var changes = _metadata.Read(run);
        foreach (var key in run.Get(_removedKeys) ?? [])
        {
            if (!changes.TryAdd(key.Trim(), ""))
            {
                throw CliException.WrongCall($"The metadata key '{key}' is named twice.");
            }
        }

        return changes;
    }
}
