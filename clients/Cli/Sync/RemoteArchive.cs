using FabricRag.Client;

namespace FabricRag.Cli.Sync;

/// <summary>A ZIP file of a remote source. It is fetched only if it has changed, or one of its files is wanted.</summary>
internal sealed class RemoteArchive : IDisposable
{
    private readonly SyncRound _round;
    private readonly DocumentFile _file;
    private readonly ZipFiles _zips;
    private readonly Lazy<Task<Dictionary<string, DocumentFile>>> _files;

    /// <param name="round">The round.</param>
    /// <param name="file">The archive. Opening it may cost a download.</param>
    public RemoteArchive(SyncRound round, DocumentFile file)
    {
        _round = round;
        _file = file;
        _zips = new(round.Run.Surroundings.ArchiveLimits);
        _files = new(async () => (await UnzipAsync(_zips)).Files.ToDictionary(inner => inner.Name));
    }

    /// <summary>The files that it holds in this version.</summary>
    /// <exception cref="IOException">It cannot be fetched, is damaged, or is over a limit.</exception>
    public async Task<List<ArchiveMember>> ListAsync(ArchiveMemory memory, string version)
    {
        var (knownVersion, known) = await memory.ReadAsync(_file.Name);
        if (version.Length > 0 && version == knownVersion && !_round.Options.Full)
        {
            return known;
        }

        using var zips = new ZipFiles(_round.Run.Surroundings.ArchiveLimits);
        var content = await UnzipAsync(zips);
        List<ArchiveMember> members = [];
        foreach (var inner in content.Files)
        {
            members.Add(await DescribeAsync(inner));
        }

        members.AddRange(content.Settled.Select(result => new ArchiveMember(result.Document)
        {
            Error = result.Error,
            Skipped = result.Status == IngestStatus.Skipped,
        }));
        var histories = known.ToDictionary(member => member.Name, member => member.History);
        members =
        [
            .. members.DistinctBy(member => member.Name)
                .Select(member => member with { History = histories.GetValueOrDefault(member.Name, new()) }),
        ];
        await memory.ReplaceAsync(_file.Name, version, members);
        return members;
    }

    public async ValueTask<Stream> OpenAsync(ArchiveMember member, CancellationToken cancellationToken)
    {
        if (member.Error is not null)
        {
            throw new IOException(member.Error);
        }

        var file = (await _files.Value).GetValueOrDefault(member.Name)
            ?? throw new IOException("Its archive changed during the sync.");
        return await file.OpenAsync(cancellationToken);
    }

    public void Dispose() => _zips.Dispose();

    private async Task<ArchiveContent> UnzipAsync(ZipFiles zips)
    {
        var content = await zips.OpenAsync(_file, _round.Run.Cancellation);
        if (content.Settled.Find(result => result.Document == _file.Name) is { } failure)
        {
            throw new IOException(failure.Error);
        }

        return content with { Files = [.. content.Files.DistinctBy(inner => inner.Name)] };
    }

    private async Task<ArchiveMember> DescribeAsync(DocumentFile inner)
    {
        try
        {
            await using var content = await inner.OpenAsync(_round.Run.Cancellation);
            return new(inner.Name)
            {
                Sha256 = await Digest.Sha256Async(content, _round.Run.Cancellation),
                Size = content.Length,
            };
        }
        catch (IOException error)
        {
            return new(inner.Name) { Error = error.Message };
        }
    }
}
