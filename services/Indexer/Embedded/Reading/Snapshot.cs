using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Util;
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

    /// <summary>The versions of those of the documents that the index knows, by their keys.</summary>
    public Dictionary<string, DocumentVersion> VersionsOf(IEnumerable<string> keys)
    {
        // One enumerator for each segment, moving forward, costs a fraction of a new one for each key.
        var sorted = keys.Order(StringComparer.Ordinal).Select(key => (Key: key, Label: new BytesRef(key))).ToList();
        Dictionary<string, DocumentVersion> versions = [];
        foreach (var reader in Segments.Select(segment => segment.Reader))
        {
            var labels = reader.GetTerms(Schema.LabelField)?.GetEnumerator() ?? TermsEnum.EMPTY;
            foreach (var (key, _) in sorted.Where(wanted => labels.SeekExact(wanted.Label)))
            {
                var entry = labels.Docs(reader.LiveDocs, reuse: null, DocsFlags.NONE).NextDoc();
                if (entry != DocIdSetIterator.NO_MORE_DOCS)
                {
                    var revision = reader.GetNumericDocValues(Schema.RevisionField).Get(entry);
                    versions.TryAdd(key, revision < 0 ? new(~revision, Deleted: true) : new(revision, Deleted: false));
                }
            }
        }

        return versions;
    }

    /// <summary>False when the last user has just closed it.</summary>
    public bool TryShare() => _reader.TryIncRef();

    public void Dispose() => _reader.DecRef();
}
