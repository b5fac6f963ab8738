using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;
using Google.Protobuf;
using Lucene.Net.Index;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Filters;

/// <summary>The value of one key for each entry of a segment. Equal values are held, and compared, once.</summary>
internal sealed class AttributeColumn
{
    private const int Missing = 0;

    private static readonly MessageParser<ChunkFields> FieldParser = ChunkFields.Parser.WithDiscardUnknownFields(true);

    private readonly List<AttributeValue?> _values = [null];

    // For each entry, the position of its value.
    private readonly int[] _positions;

    public AttributeColumn(AtomicReader reader, IEnumerable<DocumentRun> documents, string key)
    {
        _positions = new int[reader.MaxDoc];
        Dictionary<string, int> known = [];
        int PositionOf(string text)
        {
            if (known.TryAdd(text, _values.Count))
            {
                _values.Add(AttributeValue.Of(text));
            }

            return known[text];
        }

        foreach (var run in documents.Where(run => run.StoredMetadata.Length > 0))
        {
            var text = Attributes.Find(run.ReadMetadata(), key);
            _positions.AsSpan(run.Start..run.End).Fill(text is null ? Missing : PositionOf(text));
        }

        foreach (var (entry, text) in FieldValues(reader, key))
        {
            _positions[entry] = PositionOf(text);
        }
    }

    public FixedBitSet Matching(Comparison comparison)
    {
        var holds = _values.Select(value => value?.Satisfies(comparison) ?? false).ToArray();
        FixedBitSet entries = new(_positions.Length);
        for (var entry = 0; entry < _positions.Length; entry++)
        {
            if (holds[_positions[entry]])
            {
                entries.Set(entry);
            }
        }

        return entries;
    }

    private static IEnumerable<(int Entry, string Text)> FieldValues(AtomicReader reader, string key)
    {
        if (!HasRows(reader))
        {
            yield break;
        }

        var chunks = reader.GetBinaryDocValues(Schema.ChunkField);
        BytesRef bytes = new();
        for (var entry = 0; entry < reader.MaxDoc; entry++)
        {
            chunks.Get(entry, bytes);
            var fields = FieldParser.ParseFrom(bytes.Bytes, bytes.Offset, bytes.Length).Fields;
            if (Attributes.Find(fields, key) is { } text)
            {
                yield return (entry, text);
            }
        }
    }

    private static bool HasRows(AtomicReader reader)
    {
        var prefix = new BytesRef(Schema.FieldLabelPrefix.ToString());
        var labels = reader.GetTerms(Schema.LabelField).GetEnumerator();
        return labels.SeekCeil(prefix) != TermsEnum.SeekStatus.END && StringHelper.StartsWith(labels.Term, prefix);
    }
}
