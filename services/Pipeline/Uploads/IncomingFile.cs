using FabricRag.Pipeline.Blobs;

namespace FabricRag.Pipeline.Uploads;

/// <summary>An uploaded file that has not been answered yet.</summary>
internal sealed class IncomingFile(string collection, string name, DocumentSettings settings, SpooledFile content) : IDisposable
{
    public string Collection => collection;

    public string Name => name;

    public SpooledFile Content => content;

    /// <summary>Where it goes in the blob store.</summary>
    public string Key { get; } = BlobKeys.New(collection);

    /// <inheritdoc cref="UploadHeader.Bulk"/>
    public bool Bulk { get; init; }

    /// <summary>Why it is refused, if it is.</summary>
    public string? Error { get; set; }

    public FileFingerprint Fingerprint => field ??= new() { Name = name, Sha256 = content.Sha256, Settings = settings };

    public void Dispose() => content.Dispose();
}
