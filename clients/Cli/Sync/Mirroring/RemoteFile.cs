using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Cli.Sync.Mirroring;

/// <summary>A file that a source has, and whose content costs a download.</summary>
internal sealed class RemoteFile
{
    /// <summary>A file that has failed twice is likely damaged, and is not fetched in every run.</summary>
    private static readonly TimeSpan RetryInterval = TimeSpan.FromDays(1);

    /// <summary>The name of its document.</summary>
    public required string Name { get; init; }

    /// <summary>Changes whenever the content does.</summary>
    public required string Version { get; init; }

    public required long Size { get; init; }

    public required DocumentSettings Settings { get; init; }

    /// <summary>Writes the content to a stream. An <see cref="IOException"/> fails this file alone.</summary>
    public required Func<Stream, CancellationToken, Task> FetchAsync { get; init; }

    /// <summary>Shown when its document is added or changed.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// What became of it in earlier runs. <see cref="Mirror"/> updates this, and the source saves it.
    /// </summary>
    public required FileHistory History { get; set; }

    /// <summary>The stack got this very content, though perhaps under another name.</summary>
    public bool IsStored => History.Copy?.Version == Version;

    /// <summary>All that decides whether the stack can read it.</summary>
    public string AttemptKey => Digest.Of(Version, Name, Settings.RowTemplate, Settings.Chunking?.ToString());

    /// <summary>Whether a document holds the content that was last stored for this file.</summary>
    public bool Owns(Document document) => document.Searchable && document.Sha256 == History.Copy?.Sha256;

    /// <summary>A file with no readers leaves its document those that it has.</summary>
    public bool HasOtherReaders(Document document) =>
        Settings.Readers.Count > 0 && !Settings.Readers.ToHashSet().SetEquals(document.Settings.Readers);

    /// <summary>A file inside this one, with its readers and its link.</summary>
    public RemoteFile Inner(RemoteArchive archive, ArchiveMember member) => new()
    {
        Name = member.Name,
        Version = member.Sha256 ?? "",
        Size = member.Size,
        Settings = Settings,
        Warnings = Warnings,
        History = member.History,
        FetchAsync = async (target, token) =>
        {
            await using var content = await archive.OpenAsync(member, token);
            await content.CopyToAsync(target, token);
        },
    };

    /// <summary>Notes that this version failed or was skipped, and when it is worth another try.</summary>
    public void Reject(IngestResult result, DateTimeOffset now)
    {
        if (result.Status == IngestStatus.Skipped)
        {
            History = new(Rejection: new(AttemptKey, Skipped: true, result.Error, DateTimeOffset.MaxValue));
            return;
        }

        var failedBefore = History.Rejection?.AttemptKey == AttemptKey;
        var retryAt = failedBefore ? now + RetryInterval : DateTimeOffset.MinValue;
        History = History with { Rejection = new(AttemptKey, Skipped: false, result.Error, retryAt) };
    }
}
