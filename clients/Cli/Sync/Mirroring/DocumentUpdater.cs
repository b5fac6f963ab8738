using FabricRag.Cli.Docs;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Cli.Sync.Mirroring;

/// <summary>
/// Changes the readers, tags, metadata and links of documents in place, which downloads and embeds nothing.
/// </summary>
internal sealed class DocumentUpdater(SyncRound round)
{
    private const int AtOnce = 8;

    private readonly Invocation _run = round.Run;

    /// <returns>The files that need no upload after this, each with null or with why it failed.</returns>
    public async Task<Dictionary<RemoteFile, string?>> UpdateAsync(IEnumerable<RemoteFile> files)
    {
        Dictionary<RemoteFile, string?> settled = [];
        Dictionary<string, (RemoteFile File, bool IsEnough)> updates = [];
        var candidates = files.Where(file => file.History.Copy?.Name == file.Name).ToAsyncEnumerable();
        await foreach (var (file, document) in InOrder.RunAsync(candidates, AtOnce, FindAsync, _run.Cancellation))
        {
            if (document is null || document.Status == DocumentStatus.Deleting)
            {
                continue;
            }

            // Taking the name back would have the two sources replace each other's document in every run.
            var source = document.Settings.Source;
            if (source.Length > 0 && source != file.Settings.Source)
            {
                settled[file] = "Another source has a document of this name. Sync the two into separate collections.";
                continue;
            }

            var isEnough = IsEnough(file, document);
            if (file.Owns(document) && (isEnough || file.HasOtherReaders(document)))
            {
                updates[file.Name] = (file, isEnough);
            }
        }

        await DocumentChanges.RunAsync(_run, "Updating", updates.Keys, StartAsync, (name, error) =>
        {
            // After a failure the file is uploaded, and if that fails too, a document with the wrong readers is removed.
            if (error is null && updates[name].IsEnough)
            {
                settled[updates[name].File] = null;
            }
        });
        return settled;

        Task<Job> StartAsync(string name, CancellationToken cancellationToken) =>
            _run.Client.Documents.UpdateAsync(RequestFor(updates[name].File), cancellationToken);
    }

    /// <summary>Whether the document differs from the file, and only in what an update changes.</summary>
    private static bool IsEnough(RemoteFile file, Document document)
    {
        var wanted = file.Settings;
        var actual = document.Settings;
        var differs = file.HasOtherReaders(document)
            || !wanted.Tags.ToHashSet().SetEquals(actual.Tags)
            || !wanted.Metadata.Equals(actual.Metadata)
            || wanted.SourceUrl != actual.SourceUrl;
        var isCutAlike = Equals(wanted.Chunking, actual.Chunking) && wanted.RowTemplate == actual.RowTemplate;
        return differs
            && isCutAlike
            && file.IsStored
            && document.Status == DocumentStatus.Ready
            && wanted.Source == actual.Source;
    }

    private UpdateDocumentRequest RequestFor(RemoteFile file) => new()
    {
        Collection = _run.Collection,
        Name = file.Name,
        Tags = new() { Values = { file.Settings.Tags } },
        Metadata = { file.Settings.Metadata },
        ClearMetadata = true,
        Readers = file.Settings.Readers.Count == 0 ? null : new() { Values = { file.Settings.Readers } },
        SourceUrl = file.Settings.SourceUrl,
    };

    private async Task<(RemoteFile, Document?)> FindAsync(RemoteFile file, CancellationToken cancellationToken)
    {
        try
        {
            return (file, await _run.Client.Documents.GetAsync(_run.Collection, file.Name, cancellationToken));
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.NotFound)
        {
            return (file, null);
        }
    }
}
