using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>An instruction that adds the dot product of four signed bytes to each of four int32 lanes.</summary>
internal interface IDot
{
    static abstract Vector128<int> Add(Vector128<int> sums, Vector128<sbyte> left, Vector128<sbyte> right);
}

/// <summary>SDOT, which Apple's processors and most others since Armv8.2 have.</summary>
internal readonly struct ArmDot : IDot
{
    public static bool IsSupported => Dp.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Add(Vector128<int> sums, Vector128<sbyte> left, Vector128<sbyte> right) =>
        Dp.DotProduct(sums, left, right);
}
