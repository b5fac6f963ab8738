using FabricRag.Cli.Sources;
using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Cli.Sync.Mirroring;

/// <summary>
/// Is shown every file of a source, a batch at a time, and makes the collection equal to them with as few downloads
/// as it can. It compares with the collection itself, so it mends whatever an interrupted run has left.
/// </summary>
internal sealed class Mirror(SyncRound round)
{
    public const int BatchSize = 250;

    private readonly Invocation _run = round.Run;
    private readonly HashSet<UInt128> _kept = [];
    private readonly Dictionary<string, RemoteFile> _failed = [];
    private readonly ArchiveMemory _archives = new(round.State);

    /// <summary>Whether a file that is unchanged gets a line of its own, or is only counted.</summary>
    public bool ListsUnchanged { get; init; }

    /// <summary>Whether a name can pass from one file to another.</summary>
    public bool FilesMove { get; init; }

    /// <summary>
    /// Claims a name, so that its document is not removed. False when another file has it already. The name of an
    /// archive stands for all its files until it has been opened.
    /// </summary>
    public bool Keep(string name)
    {
        if (ZipFiles.IsArchive(name))
        {
            _archives.Keep(name);
        }

        return _kept.Add(Digest.Number(name));
    }

    /// <summary>Gives up a name that proves to have no document.</summary>
    public void Release(string name) => _kept.Remove(Digest.Number(name));

    /// <summary>Makes searchable a batch of files whose names have been claimed.</summary>
    public async Task ApplyAsync(IReadOnlyList<RemoteFile> files)
    {
        await ApplyToDocumentsAsync([.. files.Where(file => !ZipFiles.IsArchive(file.Name))]);
        foreach (var archive in files.Where(file => ZipFiles.IsArchive(file.Name) && !RepeatRejection(file)))
        {
            await ApplyToArchiveAsync(archive);
        }
    }

    /// <summary>
    /// Removes the source's documents that no file has claimed. Call it only after a whole listing.
    /// </summary>
    /// <param name="sourceIsEmpty">The source has no files at all.</param>
    /// <param name="spared">Tells the names in a part of the source that could not be listed.</param>
    /// <returns>How many documents stay.</returns>
    public async Task<long> RemoveOthersAsync(bool sourceIsEmpty, Func<string, bool>? spared = null)
    {
        var count = 0L;
        List<string> gone = [];
        await foreach (var document in round.DocumentsAsync())
        {
            count++;
            var isUnclaimed = !NameAndArchives(document.Name).Any(name => _kept.Contains(Digest.Number(name)))
                && spared?.Invoke(document.Name) != true;
            if (isUnclaimed || MustNotStay(document))
            {
                gone.Add(document.Name);
            }
        }

        await _archives.ForgetOthersAsync();
        await round.State.ConfirmAsync(_run.Cancellation);
        return count - await round.RemoveAsync(gone, sourceIsEmpty);
    }

    /// <summary>A document's name, and those of the archives that it lies in.</summary>
    private static IEnumerable<string> NameAndArchives(string name)
    {
        yield return name;
        for (var end = name.IndexOf('/'); end >= 0; end = name.IndexOf('/', end + 1))
        {
            if (ZipFiles.IsArchive(name[..end]))
            {
                yield return name[..end];
            }
        }
    }

    private static string Preview(RemoteFile file)
    {
        if (file.History.Copy?.Name != file.Name)
        {
            return "added";
        }

        return file.IsStored ? "updated" : "replaced";
    }

    private async Task ApplyToDocumentsAsync(IReadOnlyList<RemoteFile> files)
    {
        var changed = await WithoutUnchangedAsync(files);
        if (round.Options.DryRun)
        {
            changed.RemoveAll(RepeatRejection);
            changed.ForEach(file => Report(file, Preview(file), new(file.Name, default)));
            return;
        }

        // Readers go first: they must be in force even if the new content cannot be had or read.
        var updates = await new DocumentUpdater(round).UpdateAsync(changed);
        foreach (var (file, error) in updates)
        {
            Report(file, error is null ? "updated" : "failed", new(file.Name, default) { Error = error });
        }

        changed.RemoveAll(file => updates.ContainsKey(file) || RepeatRejection(file));
        await new FileUploader(round).UploadAsync(changed, Report);
    }

    private async Task ApplyToArchiveAsync(RemoteFile file)
    {
        using var downloads = new Downloads();
        var isFetched = false;
        using var archive = new RemoteArchive(round, new(file.Name, downloads.OnDemand(async (target, token) =>
        {
            await file.FetchAsync(target, token);
            isFetched = true;
        })));

        List<ArchiveMember> members;
        try
        {
            members = await archive.ListAsync(_archives, file.Version);
        }
        catch (IOException error)
        {
            var failure = new IngestResult(file.Name, IngestStatus.Failed) { Error = error.Message };
            if (isFetched)
            {
                file.Reject(failure, round.Now);
            }

            Report(file, failure);
            return;
        }

        Release(file.Name);
        file.History = file.History.Rejection is null ? file.History : new();
        foreach (var batch in members.Where(member => Keep(member.Name)).Chunk(BatchSize))
        {
            var files = batch.ToDictionary(member => member, member => file.Inner(archive, member));
            foreach (var member in batch.Where(member => member.Error is not null))
            {
                var status = member.Skipped ? IngestStatus.Skipped : IngestStatus.Failed;
                Report(files[member], new(member.Name, status) { Error = member.Error });
            }

            var readable = batch.Where(member => member.Error is null).Select(member => files[member]);
            await ApplyToDocumentsAsync([.. readable]);
            var changed = batch.Where(member => member.History != files[member].History)
                .Select(member => member with { History = files[member].History });
            await _archives.UpdateAsync(file.Name, changed);
        }
    }

    /// <summary>
    /// An earlier version answers in place of a file that failed, but not to the wrong readers, and not when it is
    /// that of another file which had the name before.
    /// </summary>
    private bool MustNotStay(Document document)
    {
        if (NameAndArchives(document.Name).FirstOrDefault(_failed.ContainsKey) is not { } name)
        {
            return false;
        }

        var file = _failed[name];
        var isAnotherFile = FilesMove && name == document.Name && document.Searchable && !file.Owns(document);
        return file.HasOtherReaders(document) || (isAnotherFile && file.History.Rejection is not null);
    }

    private async Task<List<RemoteFile>> WithoutUnchangedAsync(IReadOnlyList<RemoteFile> files)
    {
        var stored = files.Where(file => file.IsStored).ToDictionary(file => file.Name);
        var fingerprints = stored.Values.Select(file => new DocumentFile(file.Name, _ => new(Stream.Null))
        {
            Settings = file.Settings,
            Sha256 = file.History.Copy!.Sha256,
        });

        HashSet<RemoteFile> unchanged = [];
        var found = _run.Client.Documents.FindUnchangedAsync(_run.Collection, fingerprints, _run.Cancellation);
        await foreach (var document in found)
        {
            var file = stored[document.Name];
            file.History = new(file.History.Copy! with { Name = file.Name });
            unchanged.Add(file);
            Report(file, new(file.Name, IngestStatus.Unchanged)
            {
                Pages = document.Summary is { HasPages: true } ? document.Summary.Pages : null,
                Chunks = document.Chunks,
            });
        }

        return [.. files.Where(file => !unchanged.Contains(file))];
    }

    /// <summary>Reports again what the stack said of this very upload, unless it is time for another try.</summary>
    private bool RepeatRejection(RemoteFile file)
    {
        var rejection = file.History.Rejection;
        if (rejection is null || rejection.AttemptKey != file.AttemptKey)
        {
            return false;
        }

        if (round.Options.Full || rejection.RetryAt <= round.Now)
        {
            return false;
        }

        var status = rejection.Skipped ? IngestStatus.Skipped : IngestStatus.Failed;
        Report(file, new(file.Name, status) { Error = rejection.Error });
        return true;
    }

    private void Report(RemoteFile file, IngestResult result) => Report(file, Words.Of(result.Status)!, result);

    private void Report(RemoteFile file, string status, IngestResult result)
    {
        if (status == "unchanged" && !ListsUnchanged)
        {
            round.Report.Count(status, 1);
            return;
        }

        if (status == "failed")
        {
            _failed[file.Name] = file;
        }
        else if (status == "skipped")
        {
            Release(file.Name);
        }

        round.Report.Add(status, result with { Warnings = [.. result.Warnings, .. file.Warnings] });
    }
}
