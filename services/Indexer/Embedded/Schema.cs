using System.Security.Cryptography;
using System.Text;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Vectors;
using Google.Protobuf;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded;

/// <summary>How documents lie in Lucene: an entry for each chunk, side by side, or one marker for a document with none.</summary>
/// <remarks>
/// Names, tags, fields and readers are indexed as hashes. That gives any value a short exact term, and lets the marker
/// of a deleted document fence late writes without holding its name.
/// </remarks>
internal static class Schema
{
    public const string LabelField = "label";
    public const string NameField = "name";
    public const string ChunkField = "chunk";

    /// <summary>Absent from a segment in which no document has a source URL.</summary>
    public const string SourceUrlField = "source_url";

    /// <summary>A <see cref="ChunkOrigin"/> with only metadata. Absent from a segment in which no document has any.</summary>
    public const string MetadataField = "metadata";

    /// <summary>What the label of each field of a chunk starts with, and no other label.</summary>
    public const char FieldLabelPrefix = 'f';

    /// <summary>The revision, with its bits inverted in the marker of a deleted document.</summary>
    public const string RevisionField = "revision";

    /// <summary>Followed by a language, each of which has its own analyzer and lengths.</summary>
    public const string WordsPrefix = "words.";

    public const string Marker = "marker";
    public const string Restricted = "restricted";

    private static readonly FieldType WordsType = new FieldType { IsIndexed = true, IsTokenized = true, IndexOptions = IndexOptions.DOCS_AND_FREQS }.Freeze();

    public static string KeyOf(string document) => Hash('d', document);

    public static string TagLabel(string tag) => Hash('t', tag);

    public static string ReaderLabel(string principal) => Hash('r', principal);

    public static string FieldLabel(string name, string value) => Hash(FieldLabelPrefix, $"{name.Length}:{name}{value}");

    public static IEnumerable<Document> Tombstone(string key, long revision) => [Entry([key, Marker], ~revision)];

    public static IEnumerable<Document> Entries(ReplaceHeader header, IReadOnlyList<IndexedChunk> chunks)
    {
        var key = KeyOf(header.Document);
        if (chunks.Count == 0)
        {
            yield return Entry([key, Marker], header.Revision);
        }

        string[] labels = [key, .. header.Tags.Select(TagLabel), .. header.Readers.Select(ReaderLabel), .. header.Readers.Take(1).Select(_ => Restricted)];
        var name = new BytesRef(header.Document);
        var metadata = new BytesRef(new ChunkOrigin { Metadata = { header.Metadata } }.ToByteArray());
        foreach (var (chunk, vector) in chunks.Select(item => (item.Chunk, item.Vector)).OrderBy(item => item.Chunk.Ordinal))
        {
            var entry = Entry(labels.Concat(chunk.Fields.Select(field => FieldLabel(field.Key, field.Value))), header.Revision);
            entry.Add(new Field(WordsPrefix + chunk.Language, chunk.KeywordText(), WordsType));

            // Doc values, unlike stored fields, are read without decompressing their neighbours.
            entry.Add(new BinaryDocValuesField(NameField, name));
            entry.Add(new BinaryDocValuesField(ChunkField, new BytesRef(chunk.ToByteArray())));
            if (header.SourceUrl.Length > 0)
            {
                entry.Add(new BinaryDocValuesField(SourceUrlField, new BytesRef(header.SourceUrl)));
            }

            if (metadata.Length > 0)
            {
                entry.Add(new BinaryDocValuesField(MetadataField, metadata));
            }

            VectorSearch.AddTo(entry, vector);
            yield return entry;
        }
    }

    private static Document Entry(IEnumerable<string> labels, long revision)
    {
        Document entry = [new NumericDocValuesField(RevisionField, revision)];
        foreach (var label in labels)
        {
            entry.Add(new StringField(LabelField, label, Field.Store.NO));
        }

        return entry;
    }

    private static string Hash(char kind, string value) => kind + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(value)), 0, 18);
}
