using System.Runtime.CompilerServices;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Reading;
using Lucene.Net.Util;
using static FabricRag.Contracts.Stages.Condition.Types;

namespace FabricRag.Indexer.Embedded.Filters;

/// <summary>What folders and conditions need to know of a segment, read from its stored chunks when first asked for.</summary>
/// <remarks>Nothing is indexed for them, so they work on every index, and cost a collection that is never filtered nothing.</remarks>
internal sealed class SegmentAttributes
{
    // Callers choose the keys, so only those that were used last are kept.
    private const int MostColumns = 16;

    // Keyed by the segment's core, which outlasts changes to its deletions.
    private static readonly ConditionalWeakTable<object, SegmentAttributes> Known = [];

    private readonly Lock _gate = new();
    private readonly OrderedDictionary<string, AttributeColumn> _columns = [];

    private SegmentAttributes(Segment segment) => Documents = DocumentRun.AllIn(segment.Reader);

    public IReadOnlyList<DocumentRun> Documents { get; }

    public static SegmentAttributes Of(Segment segment) => Known.GetValue(segment.Reader.CoreCacheKey, _ => new(segment));

    /// <summary>A new set of the entries for which a condition holds. It may have markers and deleted entries.</summary>
    public FixedBitSet Matching(Segment segment, Condition condition)
    {
        if (condition.Kind == Kind.Comparison)
        {
            return ColumnOf(segment, condition.Comparison.Key).Matching(condition.Comparison);
        }

        FixedBitSet entries = new(segment.Reader.MaxDoc);
        if (condition.Kind != Kind.Any)
        {
            entries.Set(0, entries.Length);
        }

        Action<FixedBitSet> combine = condition.Kind switch
        {
            Kind.All => entries.And,
            Kind.Any => entries.Or,
            _ => entries.AndNot,
        };
        foreach (var part in condition.Parts)
        {
            combine(Matching(segment, part));
        }

        return entries;
    }

    private AttributeColumn ColumnOf(Segment segment, string key)
    {
        lock (_gate)
        {
            if (!_columns.Remove(key, out var column))
            {
                column = new(segment.Reader, Documents, key);
            }

            _columns.Add(key, column);
            if (_columns.Count > MostColumns)
            {
                _columns.RemoveAt(0);
            }

            return column;
        }
    }
}
