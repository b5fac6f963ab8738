using Lucene.Net.Index;
using Directory = Lucene.Net.Store.Directory;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>A collection as one commit left it. Its files stay open until all who share it have disposed it.</summary>
internal sealed class Snapshot : IDisposable
{
    private readonly DirectoryReader _reader;

    private Snapshot(string collection, DirectoryReader reader, IReadOnlyList<Segment> earlier)
    {
        _reader = reader;
        try
        {
            Stamp = IndexStamp.Read(collection, reader.IndexCommit.UserData);
        }
        catch
        {
            reader.Dispose();
            throw;
        }

        // Lucene hands back the same reader for a segment that has not changed, so what was worked out about it still holds.
        Segments = [.. reader.Leaves.Select(leaf => earlier.FirstOrDefault(known => known.Reader == leaf.AtomicReader) ?? new(collection, leaf.AtomicReader))];
        Corpus = new(Segments);
    }

    public IndexStamp Stamp { get; }

    public IReadOnlyList<Segment> Segments { get; }

    public Corpus Corpus { get; }

    public bool NeedsPurge => Stamp.Purging && _reader.HasDeletions;

    public static Snapshot Open(string collection, Directory directory) => new(collection, DirectoryReader.Open(directory), []);

    public Snapshot? OpenIfChanged(string collection) => DirectoryReader.OpenIfChanged(_reader) is { } newer ? new(collection, newer, Segments) : null;

    public DocumentVersion? VersionOf(string key)
    {
        foreach (var segment in Segments)
        {
            foreach (var entry in segment.Labelled(key))
            {
                var revision = segment.Reader.GetNumericDocValues(Schema.RevisionField).Get(entry);
                return revision < 0 ? new(~revision, Deleted: true) : new(revision, Deleted: false);
            }
        }

        return null;
    }

    /// <summary>False when the last user has just closed it.</summary>
    public bool TryShare() => _reader.TryIncRef();

    public void Dispose() => _reader.DecRef();
}
