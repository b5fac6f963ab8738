using System.Runtime.CompilerServices;
using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>
/// Self-attention with both products in int16, which multiplies two values in each lane. It takes a few queries at a
/// time, so that their scores never leave the first-level cache.
/// </summary>
internal static unsafe class Attention
{
    /// <summary>The queries that are taken together.</summary>
    public const int Rows = 4;

    /// <summary>The floats from one token to the next: its query, key and value.</summary>
    public const int Stride = 3 * Width;

    // The usual 1 / sqrt(HeadWidth), in steps of a softmax that is taken in base 2.
    private const float ScoreScale = 0.17677670f * 1.44269504f * Functions.StepsPerHalving;

    // From here on a weight is 0.
    private const float Farthest = 16 * Functions.StepsPerHalving;

    /// <summary>Replaces each token's query by what it attends to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply<T>(float* tokens, int count, Workspace space)
        where T : struct, ILanes<T>
    {
        var tile = 2 * T.Count;
        var padded = (count + tile - 1) / tile * tile;
        var valuePairs = ((padded - tile) / 2) + Math.Min(T.Count, count - (padded - tile));
        var largest = stackalloc float[Rows];
        var totals = stackalloc float[Rows];

        // The best key's weight is lowered until the values of all tokens add up within an int32.
        var excess = (float)short.MaxValue * count * Head<T>.LargestValue / int.MaxValue;
        var nearest = 2 + (Functions.StepsPerHalving * MathF.Log2(Math.Max(1, excess)));

        for (var head = tokens; head < tokens + Width; head += HeadWidth)
        {
            var (scoreStep, valueStep) = Head<T>.Pack(head, count, space);
            var scoreScale = scoreStep * ScoreScale;
            for (var first = 0; first < count; first += Rows)
            {
                Score<T>(space.Queries + (first * HeadPairs), space.Keys, padded, space.Scores);

                // Two loops, so that no row waits for its own maximum.
                for (var row = 0; row < Rows; row++)
                {
                    largest[row] = LargestOf<T>(space.Scores + (row * MostTokens), padded);
                }

                for (var row = 0; row < Rows; row++)
                {
                    var shift = nearest + (largest[row] * scoreScale);
                    totals[row] = Exponentiate<T>(space.Scores + (row * MostTokens), count, -scoreScale, shift);
                }

                Weigh<T>(space.Scores, space.Values, valuePairs, space.Attended);

                // The softmax's division comes last, where a row is short.
                for (var row = 0; row < Math.Min(Rows, count - first); row++)
                {
                    var share = T.All(valueStep / totals[row]);
                    var sums = space.Attended + (row * MostTokens);
                    var target = head + ((first + row) * Stride);
                    for (nint i = 0; i < HeadWidth; i += T.Count)
                    {
                        T.Store(T.LoadIntegers(sums + i) * share, target + i);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Score<T>(int* queries, int* keys, nint padded, int* scores)
        where T : struct, ILanes<T>
    {
        for (nint key = 0; key < padded; key += 2 * T.Count)
        {
            MultiplyTile<T>(queries, HeadPairs, keys + (key * HeadPairs), 2 * T.Count, HeadPairs, scores + key);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Weigh<T>(int* weights, int* values, nint pairs, int* sums)
        where T : struct, ILanes<T>
    {
        for (nint column = 0; column < HeadWidth; column += 2 * T.Count)
        {
            MultiplyTile<T>(weights, MostTokens, values + column, HeadWidth, pairs, sums + column);
        }
    }

    /// <summary>Four rows of a product of int16 pairs, two registers wide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyTile<T>(int* left, nint leftStride, int* right, nint rightStride, nint depth, int* sums)
        where T : struct, ILanes<T>
    {
        T a0 = default, a1 = default, b0 = default, b1 = default, c0 = default, c1 = default, d0 = default, d1 = default;
        float* a = (float*)left, b = a + leftStride, c = b + leftStride, d = c + leftStride;
        for (nint i = 0; i < depth; i++, right += rightStride)
        {
            T first = T.Load((float*)right), second = T.Load((float*)right + T.Count);
            Accumulate(T.All(a[i]), first, second, ref a0, ref a1);
            Accumulate(T.All(b[i]), first, second, ref b0, ref b1);
            Accumulate(T.All(c[i]), first, second, ref c0, ref c1);
            Accumulate(T.All(d[i]), first, second, ref d0, ref d1);
        }

        Store(a0, a1, sums);
        Store(b0, b1, sums + MostTokens);
        Store(c0, c1, sums + (2 * MostTokens));
        Store(d0, d1, sums + (3 * MostTokens));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<T>(T pair, T first, T second, ref T firstSum, ref T secondSum)
        where T : struct, ILanes<T>
    {
        firstSum = T.MultiplyAddPairs(pair, first, firstSum);
        secondSum = T.MultiplyAddPairs(pair, second, secondSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(T first, T second, int* target)
        where T : struct, ILanes<T>
    {
        T.Store(first, (float*)target);
        T.Store(second, (float*)target + T.Count);
    }

    /// <summary>The last tile is filled up with copies of the last key, which change no maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float LargestOf<T>(int* scores, int padded)
        where T : struct, ILanes<T>
    {
        var largest = T.All(float.MinValue);
        for (nint i = 0; i < padded; i += 2 * T.Count)
        {
            largest = T.Max(largest, T.Max(T.LoadIntegers(scores + i), T.LoadIntegers(scores + i + T.Count)));
        }

        return T.Largest(largest);
    }

    /// <summary>
    /// Turns a row of scores into whole weights, paired as <see cref="Head{T}"/> pairs the values. Gives their sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float Exponentiate<T>(int* scores, nint count, float scale, float shift)
        where T : struct, ILanes<T>
    {
        T scales = T.All(scale), shifts = T.All(shift + Functions.Rounder), farthest = T.All(Farthest + Functions.Rounder);
        T ones = T.Pair(T.All(1 + Functions.Rounder), T.All(1 + Functions.Rounder)), sum = default;
        var weights = (float*)scores;
        for (var left = count; left > 0; left -= 2 * T.Count, scores += 2 * T.Count, weights += T.Count)
        {
            var low = T.MultiplyAdd(T.LoadIntegers(scores), scales, shifts);
            var high = T.MultiplyAdd(T.LoadIntegers(scores + T.Count), scales, shifts);
            if (left < 2 * T.Count)
            {
                low = T.MultiplyAdd(Functions.LanesAfter<T>(left), farthest, low);
                high = T.MultiplyAdd(Functions.LanesAfter<T>(left - T.Count), farthest, high);
            }

            var pairs = T.Decay(T.Min(low, farthest), T.Min(high, farthest));
            T.Store(pairs, weights);
            sum = T.MultiplyAddPairs(pairs, ones, sum);
        }

        return T.Sum(T.FromIntegers(sum));
    }
}
