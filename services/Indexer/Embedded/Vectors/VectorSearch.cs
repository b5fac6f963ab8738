using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Reading;
using Google.Protobuf;
using Lucene.Net.Documents;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Embedded.Vectors;

/// <summary>The vector step: a scan of small codes in memory, and then exact scores for a few vectors from disk.</summary>
/// <remarks>Both lie in Lucene's segments, and so share their commits, deletions and filters.</remarks>
internal static class VectorSearch
{
    private const string VectorField = "vector";
    private const string CodeField = "code";

    // Up to this many chunks, a sieve so wide that the result is as good as exact costs under a millisecond.
    private const int FewChunks = 50_000;
    private const float WideSieve = 5;
    private const float NarrowSieve = 2.5f;

    // Bounds the reads when very many vectors are almost the same.
    private const int SpareReads = 5_000;

    // Keyed by the segment's core, which outlasts changes to its deletions.
    private static readonly ConditionalWeakTable<object, Lazy<SegmentCodes>> Codes = [];

    private static readonly RecentValues<(long Segment, int Entry), ByteString> RecentVectors =
        new(mostBytes: 16 << 20, vector => vector.Length);

    public static void AddTo(Document entry, ByteString vector)
    {
        entry.Add(new BinaryDocValuesField(VectorField, new BytesRef(vector.ToByteArray())));
        entry.Add(new BinaryDocValuesField(CodeField, new BytesRef(VectorCode.Of(vector.AsFloats()))));
    }

    public static ByteString Read(Segment segment, int entry) => ByteString.CopyFrom(BytesOf(segment, entry));

    public static float Similarity(Segment segment, int entry, ReadOnlySpan<float> query)
    {
        var vector = RecentVectors.GetOrAdd((segment.Id, entry), () => Read(segment, entry));
        return TensorPrimitives.Dot(vector.AsFloats(), query);
    }

    /// <summary>The allowed chunks that are most like the query, with their exact similarity, in no particular order.</summary>
    public static IEnumerable<Match> Nearest(IReadOnlyList<Scope> scopes, ReadOnlySpan<float> query, int count, CancellationToken cancellationToken)
    {
        var rotated = Rotation.Apply(query);
        Shortlist shortlist = new(rotated, count, scopes.Sum(scope => scope.Allowed.Cardinality) <= FewChunks ? WideSieve : NarrowSieve);
        foreach (var scope in scopes)
        {
            cancellationToken.ThrowIfCancellationRequested();
            shortlist.Scan(scope, CodesOf(scope.Segment, rotated.Length));
        }

        BestMatches best = new(count);
        foreach (var (segment, entry, _) in shortlist.Bounds.Take(count + SpareReads).TakeWhile(bound => bound.Score > best.Floor))
        {
            best.Offer(segment, entry, Similarity(segment, entry, query));
        }

        return best.Matches;
    }

    private static ReadOnlySpan<byte> BytesOf(Segment segment, int entry)
    {
        var bytes = segment.Read(VectorField, entry);
        return bytes.Bytes.AsSpan(bytes.Offset, bytes.Length);
    }

    private static SegmentCodes CodesOf(Segment segment, int size)
    {
        var reader = segment.Reader;
        try
        {
            return Codes.GetValue(reader.CoreCacheKey, _ => new(() => new(reader.GetBinaryDocValues(CodeField), reader.MaxDoc, size))).Value;
        }
        catch
        {
            // Or else one failed read would be remembered for as long as the segment lasts.
            Codes.Remove(reader.CoreCacheKey);
            throw;
        }
    }
}
