using FabricRag.Contracts;

namespace FabricRag.Client;

/// <summary>A file to send to the stack.</summary>
/// <param name="name">The document's name: a path with "/". The same name in the same collection replaces the document.</param>
/// <param name="open">
/// Gives the content from its start, as a stream that the client disposes. It may be called more than once: to hash, to send and to send again.
/// An <see cref="IOException"/> from it or its stream fails this file alone.
/// </param>
public sealed class DocumentFile(string name, Func<CancellationToken, ValueTask<Stream>> open)
{
    /// <summary>The document's name.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The document's tags, readers and chunking.</summary>
    public DocumentSettings? Settings { get; init; }

    /// <summary>The content's SHA-256 in lowercase hex, if it is known. An unchanged file is then never opened.</summary>
    public string? Sha256 { get; init; }

    /// <summary>
    /// True for one of many files that are sent a few at a time, so that it does not go ahead of other bulk work.
    /// Many files that are given in one call need no mark.
    /// </summary>
    public bool Bulk { get; init; }

    /// <summary>A file on disk. Its name is the file's own unless another is given.</summary>
    public static DocumentFile FromPath(string path, string? name = null, DocumentSettings? settings = null) =>
        new(name ?? Path.GetFileName(path), _ => new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)))
        {
            Settings = settings,
        };

    /// <summary>A file in memory.</summary>
    public static DocumentFile FromBytes(string name, byte[] content, DocumentSettings? settings = null) =>
        new(name, _ => new(new MemoryStream(content, writable: false))) { Settings = settings };

    /// <summary>Opens the content from its start.</summary>
    public ValueTask<Stream> OpenAsync(CancellationToken cancellationToken = default) => open(cancellationToken);
}
