using System.Runtime.CompilerServices;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>What the kernels share. GELU is a minimax polynomial, whose error is far below a step of int8.</summary>
internal static unsafe class Functions
{
    /// <summary>Adding this to a float rounds it to an integer, which is left in the lowest bits of the sum.</summary>
    public const float Rounder = 3 << 22;

    /// <summary>Attention's weights are rounded to so many steps for each power of 2, and so are within 0.6%.</summary>
    public const int StepsPerHalving = 64;

    /// <summary>GELU is never below this.</summary>
    public const float LeastGelu = -0.1705f;

    private static ReadOnlySpan<float> ZerosThenOnes =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
    ];

    /// <summary>0 in so many lanes, and 1 in the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LanesAfter<T>(nint count)
        where T : struct, ILanes<T>
    {
        fixed (float* ones = &ZerosThenOnes[16])
        {
            return T.Load(ones - Math.Clamp(count, 0, T.Count));
        }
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
