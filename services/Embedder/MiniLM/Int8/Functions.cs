using System.Runtime.CompilerServices;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>Minimax polynomials for the model's two curves. Their error, about 1 in 10,000, is far below a step of int8.</summary>
internal static unsafe class Functions
{
    /// <summary>Adding this to a float rounds it to an integer, which is left in the lowest bits of the sum.</summary>
    public const float Rounder = 3 << 22;

    private static ReadOnlySpan<float> OnesThenZeros =>
    [
        1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    ];

    /// <summary>1 in so many lanes, and 0 in the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FirstLanes<T>(nint count)
        where T : struct, ILanes<T>
    {
        fixed (float* zeros = &OnesThenZeros[16])
        {
            return T.Load(zeros - Math.Clamp(count, 0, T.Count));
        }
    }

    /// <summary>2 to the power of x, for x up to 100. It stays above 2^-60, since products that underflow are slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp2<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(x, T.All(-60));
        var rest = T.Fraction(x);
        var sum = T.MultiplyAdd(rest, T.All(0.07802452f), T.All(0.22606716f));
        sum = T.MultiplyAdd(rest, sum, T.All(0.69583354f));
        return T.Scale(T.MultiplyAdd(rest, sum, T.All(0.99992522f)), x);
    }

    /// <summary>x times the normal distribution function of x, which is flat beyond 4 on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Gelu<T>(T x)
        where T : struct, ILanes<T>
    {
        x = T.Max(x, T.All(-4));
        var inner = T.Min(x, T.All(4));
        var square = inner * inner;
        var sum = T.MultiplyAdd(square, T.All(2.3941553e-8f), T.All(-1.6656613e-6f));
        sum = T.MultiplyAdd(square, sum, T.All(4.9488384e-5f));
        sum = T.MultiplyAdd(square, sum, T.All(-8.315367e-4f));
        sum = T.MultiplyAdd(square, sum, T.All(8.876224e-3f));
        sum = T.MultiplyAdd(square, sum, T.All(-6.4868115e-2f));
        sum = T.MultiplyAdd(square, sum, T.All(0.39818516f));
        return x * T.MultiplyAdd(inner, sum, T.All(0.5f));
    }
}
