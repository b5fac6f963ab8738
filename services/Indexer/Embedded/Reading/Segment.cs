using System.Collections.ObjectModel;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Keywords;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>One of Lucene's immutable segments, with the deletions of one commit.</summary>
internal sealed class Segment
{
    // Searches of one collection keep meeting the same chunks, and reading and parsing them is most of their cost.
    private static readonly RecentValues<(long Segment, int Entry), Candidate> RecentCandidates =
        new(mostBytes: 32 << 20, candidate => 1000 + (2 * candidate.CalculateSize()));

    private static long _lastId;

    private readonly Lazy<FixedBitSet> _chunks;
    private readonly Lazy<FixedBitSet> _unrestricted;

    public Segment(string collection, AtomicReader reader)
    {
        (Collection, Reader) = (collection, reader);
        _chunks = new(() => Without(LiveEntries(), Schema.Marker));
        _unrestricted = new(() => Without(Chunks.Clone(), Schema.Restricted));
        Languages =
        [
            .. from field in reader.Fields
               where field.StartsWith(Schema.WordsPrefix, StringComparison.Ordinal)
               let terms = reader.GetTerms(field)
               where terms?.DocCount > 0
               select new LanguageField(field, terms.DocCount, terms.SumTotalTermFreq),
        ];
    }

    /// <summary>Stands for the segment in a cache, which must not keep it alive.</summary>
    public long Id { get; } = Interlocked.Increment(ref _lastId);

    public string Collection { get; }

    public AtomicReader Reader { get; }

    public IReadOnlyList<LanguageField> Languages { get; }

    /// <summary>The entries that are chunks and not deleted. Shared: never change it.</summary>
    public FixedBitSet Chunks => _chunks.Value;

    /// <summary>The chunks of documents that list no readers. Shared: never change it.</summary>
    public FixedBitSet Unrestricted => _unrestricted.Value;

    /// <summary>The entries that carry a label and are not deleted, in order.</summary>
    public IEnumerable<int> Labelled(string label)
    {
        var entries = Reader.GetTermDocsEnum(new Term(Schema.LabelField, label));
        while (entries is not null && entries.NextDoc() != DocIdSetIterator.NO_MORE_DOCS)
        {
            yield return entries.DocID;
        }
    }

    public string NameOf(int entry) => Read(Schema.NameField, entry).Utf8ToString();

    public string SourceUrlOf(int entry) =>
        Reader.GetBinaryDocValues(Schema.SourceUrlField) is null ? "" : Read(Schema.SourceUrlField, entry).Utf8ToString();

    public IDictionary<string, string> MetadataOf(int entry)
    {
        if (Reader.GetBinaryDocValues(Schema.MetadataField) is null)
        {
            return ReadOnlyDictionary<string, string>.Empty;
        }

        var bytes = Read(Schema.MetadataField, entry);
        return ChunkOrigin.Parser.ParseFrom(bytes.Bytes, bytes.Offset, bytes.Length).Metadata;
    }

    public Chunk ChunkOf(int entry)
    {
        var bytes = Read(Schema.ChunkField, entry);
        return Chunk.Parser.ParseFrom(bytes.Bytes, bytes.Offset, bytes.Length);
    }

    /// <summary>A new candidate with no scores. Its chunk and boxes are shared: never change them.</summary>
    public Candidate CandidateOf(int entry)
    {
        var stored = RecentCandidates.GetOrAdd((Id, entry), () => ReadCandidate(entry));
        return new()
        {
            Document = stored.Document,
            Chunk = stored.Chunk,
            PackedBoxes = stored.PackedBoxes,
            SourceUrl = stored.SourceUrl,
            Metadata = { stored.Metadata },
        };
    }

    /// <summary>An entry's value of a binary field.</summary>
    public BytesRef Read(string field, int entry)
    {
        // Lucene keeps a doc values reader for each thread, so it is asked for at each use.
        BytesRef bytes = new();
        Reader.GetBinaryDocValues(field).Get(entry, bytes);
        return bytes;
    }

    private Candidate ReadCandidate(int entry)
    {
        var candidate = new Candidate
        {
            Document = NameOf(entry),
            Chunk = ChunkOf(entry),
            SourceUrl = SourceUrlOf(entry),
            Metadata = { MetadataOf(entry) },
        };
        candidate.PackBoxes();
        return candidate;
    }

    private FixedBitSet LiveEntries()
    {
        FixedBitSet entries = new(Reader.MaxDoc);
        entries.Set(0, Reader.MaxDoc);
        if (Reader.LiveDocs is { } live)
        {
            foreach (var entry in Enumerable.Range(0, Reader.MaxDoc).Where(entry => !live.Get(entry)))
            {
                entries.Clear(entry);
            }
        }

        return entries;
    }

    private FixedBitSet Without(FixedBitSet entries, string label)
    {
        foreach (var entry in Labelled(label))
        {
            entries.Clear(entry);
        }

        return entries;
    }
}
