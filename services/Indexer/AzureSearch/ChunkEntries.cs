using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;
using FabricRag.Text;
using Google.Protobuf;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Maps chunks to entries and back.</summary>
internal static class ChunkEntries
{
    private static readonly MessageParser<Chunk> Parser = Chunk.Parser.WithDiscardUnknownFields(true);

    /// <summary>The fields that <see cref="ToChunk"/> and a reader's checks need.</summary>
    public static IReadOnlyList<string> Fields { get; } = [Schema.Version, Schema.Document, Schema.Content, Schema.Chunk, Schema.Format];

    public static IEnumerable<Entry> Of(ReplaceHeader header, string version, IEnumerable<IndexedChunk> chunks) => chunks.Select((indexed, position) =>
    {
        var rest = indexed.Chunk.Clone();
        rest.Text = "";
        var origin = new ChunkOrigin { SourceUrl = header.SourceUrl, Metadata = { header.Metadata } };
        return ForFilters(Versions.ChunkId(version, position), header.Document, indexed.Chunk, origin) with
        {
            Kind = Kinds.Chunk,
            DocumentKey = Versions.DocumentKey(version),
            Version = version,
            Document = header.Document,
            Title = indexed.Chunk.Context.Length > 0 ? indexed.Chunk.Context : header.Title,
            Content = indexed.Chunk.Text,
            ContentVector = indexed.Vector.AsFloats().ToArray(),
            Chunk = [.. rest.ToByteArray(), .. origin.ToByteArray()],
            Labels = [.. Digest.OfLabels(header.Tags, indexed.Chunk.Fields)],
            Readers = [.. header.Readers.Select(Digest.Of)],
            Others = new()
            {
                [Schema.WordField(indexed.Chunk.Language)] = Aliases.AppendTo(indexed.Chunk.KeywordText(), indexed.Chunk.Language),
                [Schema.ModelField(header.Model)] = "",
            },
        };
    });

    /// <summary>The filter fields of a stored chunk that lacks them, and nothing else.</summary>
    public static Entry ForFilters(Entry stored) => ForFilters(stored.Id, stored.Document!, ToChunk(stored), OriginOf(stored));

    public static Chunk ToChunk(Entry entry)
    {
        var chunk = Parser.ParseFrom(entry.Chunk ?? []);
        chunk.Text = entry.Content ?? "";
        return chunk;
    }

    /// <summary>Completes a candidate that has its scores.</summary>
    public static Candidate ToCandidate(Entry entry, Candidate scores)
    {
        var origin = OriginOf(entry);
        return new(scores)
        {
            Document = entry.Document,
            Chunk = ToChunk(entry),
            SourceUrl = origin.SourceUrl,
            Metadata = { origin.Metadata },
        };
    }

    /// <summary>One document's entries, as the messages of a scan.</summary>
    public static IEnumerable<ScanResponse> ToScan(string document, IEnumerable<Entry> entries, Func<Entry, Chunk> toChunk) =>
        Frames.Batch(entries.Select(entry => new IndexedChunk { Chunk = toChunk(entry), Vector = Vectors.Pack(entry.ContentVector) }).OrderBy(indexed => indexed.Chunk.Ordinal))
            .Select(batch => new ScanResponse { Document = document, Chunks = { batch } });

    private static ChunkOrigin OriginOf(Entry entry) => ChunkOrigin.Parser.ParseFrom(entry.Chunk ?? []);

    private static Entry ForFilters(string id, string document, Chunk chunk, ChunkOrigin origin)
    {
        var attributes = Attributes.Of(chunk.Fields, origin.Metadata);
        var fits = attributes.Count <= EntryAttribute.MostInEntry;
        return new()
        {
            Id = id,
            FilterFormat = fits ? FilterFormats.Current : FilterFormats.TooWide,
            Folders = [.. Folders.Of(document).Select(Digest.Of)],
            Attributes = fits ? [.. attributes.Select(EntryAttribute.Of)] : [],
        };
    }
}
