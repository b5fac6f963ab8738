using FabricRag.Contracts.Stages;
using Lucene.Net.Index;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Filters;

/// <summary>Entries that lie side by side, and have the same document and metadata.</summary>
/// <param name="Name">The document's name. Empty for markers.</param>
/// <param name="StoredMetadata">As <see cref="Schema.MetadataField"/> has it.</param>
/// <param name="Start">The first entry.</param>
/// <param name="End">The entry after the last.</param>
internal readonly record struct DocumentRun(string Name, byte[] StoredMetadata, int Start, int End)
{
    public IReadOnlyDictionary<string, string> ReadMetadata() => ChunkOrigin.Parser.ParseFrom(StoredMetadata).Metadata;

    /// <summary>Covers all of a segment's entries, deleted ones too.</summary>
    public static List<DocumentRun> AllIn(AtomicReader reader)
    {
        var names = reader.GetBinaryDocValues(Schema.NameField) ?? DocValues.EMPTY_BINARY;
        var metadatas = reader.GetBinaryDocValues(Schema.MetadataField) ?? DocValues.EMPTY_BINARY;
        BytesRef name = new(), metadata = new();
        byte[] lastName = [];
        List<DocumentRun> runs = [];
        for (var entry = 0; entry < reader.MaxDoc; entry++)
        {
            names.Get(entry, name);
            metadatas.Get(entry, metadata);
            if (entry > 0 && Span(name).SequenceEqual(lastName) && Span(metadata).SequenceEqual(runs[^1].StoredMetadata))
            {
                runs[^1] = runs[^1] with { End = entry + 1 };
                continue;
            }

            lastName = Span(name).ToArray();
            runs.Add(new(name.Utf8ToString(), Span(metadata).ToArray(), entry, entry + 1));
        }

        return runs;
    }

    private static ReadOnlySpan<byte> Span(BytesRef bytes) => bytes.Bytes.AsSpan(bytes.Offset, bytes.Length);
}
