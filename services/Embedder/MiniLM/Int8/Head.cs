using System.Runtime.CompilerServices;
using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>Quantizes one head's queries, keys and values to int16, in the order that attention reads them.</summary>
internal static unsafe class Head<T>
    where T : struct, ILanes<T>
{
    /// <summary>Leaves 12 bits or more for the weights that multiply the values.</summary>
    public const int LargestValue = 1023;

    // A score sums 32 products of these within an int32.
    private const int LargestQueryOrKey = 8191;

    /// <summary>Gives what one unit of a score, and one of a value, stand for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float ScoreStep, float ValueStep) Pack(float* head, int count, Workspace space)
    {
        var queryStep = LargestOf(head, count) / LargestQueryOrKey;
        var keyStep = LargestOf(head + Width, count) / LargestQueryOrKey;
        var valueStep = LargestOf(head + (2 * Width), count) / LargestValue;
        T queryScale = T.All(1 / queryStep), keyScale = T.All(1 / keyStep), valueScale = T.All(1 / valueStep);

        var tile = 2 * T.Count;
        var key = stackalloc int[HeadPairs];
        for (var token = 0; token < count || token % tile != 0; token++)
        {
            var source = head + (Math.Min(token, count - 1) * Attention.Stride);

            // A query or key pairs the first half of its dimensions with the second.
            Pair(source, source + HeadPairs, HeadPairs, queryScale, space.Queries + (token * HeadPairs));
            Pair(source + Width, source + Width + HeadPairs, HeadPairs, keyScale, key);

            // The keys of a tile are transposed.
            var (tileStart, place) = (token & -tile, token & (tile - 1));
            var column = space.Keys + (tileStart * HeadPairs) + place;
            for (nint i = 0; i < HeadPairs; i += 4, column += 4 * tile)
            {
                (column[0], column[tile]) = (key[i], key[i + 1]);
                (column[2 * tile], column[3 * tile]) = (key[i + 2], key[i + 3]);
            }

            // The values pair the first half of a tile's tokens with the second.
            if (place < T.Count)
            {
                var partner = head + (Math.Min(token + T.Count, count - 1) * Attention.Stride);
                var pairs = space.Values + (((tileStart / 2) + place) * HeadWidth);
                Pair(source + (2 * Width), partner + (2 * Width), HeadWidth, valueScale, pairs);
            }
        }

        return (queryStep * keyStep, valueStep);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float LargestOf(float* part, int count)
    {
        T low = default, high = T.All(1e-6f);
        for (var end = part + (count * Attention.Stride); part < end; part += Attention.Stride)
        {
            for (nint i = 0; i < HeadWidth; i += 2 * T.Count)
            {
                T first = T.Load(part + i), second = T.Load(part + i + T.Count);
                low = T.Min(low, T.Min(first, second));
                high = T.Max(high, T.Max(first, second));
            }
        }

        return T.Largest(T.Max(high, default(T) - low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pair(float* low, float* high, int length, T scale, int* target)
    {
        var rounder = T.All(Functions.Rounder);
        for (nint i = 0; i < length; i += T.Count)
        {
            var lows = T.MultiplyAdd(T.Load(low + i), scale, rounder);
            var highs = T.MultiplyAdd(T.Load(high + i), scale, rounder);
            T.Store(T.Pair(lows, highs), (float*)target + i);
        }
    }
}
