using System.Runtime.CompilerServices;
using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The steps between two matrix products. A token's row goes through all of them while it is in the first-level cache.</summary>
internal static unsafe class Rows<T>
    where T : struct, ILanes<T>
{
    private const float NormEpsilon = 1e-12f;

    /// <summary>Turns a row of a product's integer sums into the layer's outputs. The target may be the same memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dequantize(Dense dense, int* sums, Workspace.RowScale scale, float* target)
    {
        var outputs = new Outputs(dense, sums, scale);
        for (nint i = 0, length = dense.Outputs; i < length; i += T.Count)
        {
            T.Store(outputs[i], target + i);
        }
    }

    /// <summary>The same, followed by GELU. Gives the largest output.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Activate(Dense dense, int* sums, Workspace.RowScale scale, float* target)
    {
        var outputs = new Outputs(dense, sums, scale);
        T high = default;
        for (nint i = 0; i < ExpandedWidth; i += 2 * T.Count)
        {
            T first = Functions.Gelu(outputs[i]), second = Functions.Gelu(outputs[i + T.Count]);
            T.Store(first, target + i);
            T.Store(second, target + i + T.Count);
            high = T.Max(high, T.Max(first, second));
        }

        return T.Largest(high);
    }

    /// <summary>Adds to a row, and applies layer normalization to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddAndNormalize(float* row, float* addend, Norm norm)
    {
        T sum = default, squares = default;
        for (nint i = 0; i < Width; i += 2 * T.Count)
        {
            var first = T.Load(row + i) + T.Load(addend + i);
            var second = T.Load(row + i + T.Count) + T.Load(addend + i + T.Count);
            T.Store(first, row + i);
            T.Store(second, row + i + T.Count);
            sum += first + second;
            squares += T.MultiplyAdd(first, first, second * second);
        }

        var mean = T.Sum(sum) * (1f / Width);
        var factor = 1 / MathF.Sqrt((T.Sum(squares) * (1f / Width)) - (mean * mean) + NormEpsilon);
        T scale = T.All(factor), shift = T.All(-mean * factor);
        float* gains = norm.Gains, biases = norm.Biases;
        for (nint i = 0; i < Width; i += T.Count)
        {
            var normal = T.MultiplyAdd(T.Load(row + i), scale, shift);
            T.Store(T.MultiplyAdd(normal, T.Load(gains + i), T.Load(biases + i)), row + i);
        }
    }

    /// <summary>Spreads a row's own range over the values of a byte, so that one token's outliers cost no other its precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Workspace.RowScale Quantize(float* row, int length, float leastStep, byte* target)
    {
        T low = default, high = T.All(1e-6f);
        for (var next = row; next < row + length; next += 4 * T.Count)
        {
            T a = T.Load(next), b = T.Load(next + T.Count), c = T.Load(next + (2 * T.Count)), d = T.Load(next + (3 * T.Count));
            low = T.Min(low, T.Min(T.Min(a, b), T.Min(c, d)));
            high = T.Max(high, T.Max(T.Max(a, b), T.Max(c, d)));
        }

        return Quantize(row, length, (-T.Largest(default(T) - low), T.Largest(high)), leastStep, target);
    }

    /// <summary>The same for a row whose range is known, and includes 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public static Workspace.RowScale Quantize(float* row, int length, (float Low, float High) range, float leastStep, byte* target)
    {
        // One step is left over, since the zero point is rounded up.
        var depth = -range.Low;
        var step = float.MaxNative(leastStep, (range.High + depth) * (1f / (byte.MaxValue - 1)));
        var steps = 1 / step;
        var zero = MathF.Ceiling(depth * steps);
        T scale = T.All(steps), shift = T.All(zero + Functions.Rounder);
        for (var next = row; next < row + length; next += 4 * T.Count, target += 4 * T.Count)
        {
            T.StoreLowBytes(
                T.MultiplyAdd(T.Load(next), scale, shift),
                T.MultiplyAdd(T.Load(next + T.Count), scale, shift),
                T.MultiplyAdd(T.Load(next + (2 * T.Count)), scale, shift),
                T.MultiplyAdd(T.Load(next + (3 * T.Count)), scale, shift),
                target);
        }

        return new(step, zero);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Outputs(Dense dense, int* sums, Workspace.RowScale scale)
    {
        private readonly T _step = T.All(scale.Step), _minusZero = T.All(-scale.Zero);
        private readonly float* _scales = dense.Scales, _columnSums = dense.ColumnSums, _biases = dense.Biases;

        public T this[nint i]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get
            {
                var sum = T.MultiplyAdd(T.Load(_columnSums + i), _minusZero, T.LoadIntegers(sums + i));
                return T.MultiplyAdd(sum, T.Load(_scales + i) * _step, T.Load(_biases + i));
            }
        }
    }
}
