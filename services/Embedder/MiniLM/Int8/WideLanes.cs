using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The registers of AVX-512.</summary>
internal readonly unsafe struct WideLanes : ILanes<WideLanes>
{
    private readonly Vector512<float> _value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideLanes(Vector512<float> value) => _value = value;

    public static bool IsSupported => Avx512BW.IsSupported;

    public static int Count => Vector512<float>.Count;

    /// <summary>Twice the weight at each step of the first halving.</summary>
    private static ReadOnlySpan<ushort> Steps =>
    [
        65534, 64828, 64130, 63439, 62756, 62080, 61411, 60749, 60095, 59448, 58807, 58174, 57547, 56927, 56314, 55707,
        55107, 54514, 53926, 53346, 52771, 52202, 51640, 51084, 50534, 49989, 49451, 48918, 48391, 47870, 47354, 46844,
        46340, 45840, 45347, 44858, 44375, 43897, 43424, 42956, 42494, 42036, 41583, 41135, 40692, 40254, 39820, 39391,
        38967, 38547, 38132, 37721, 37315, 36913, 36515, 36122, 35733, 35348, 34967, 34590, 34218, 33849, 33485, 33124,
    ];

    private Vector512<uint> Bits => _value.AsUInt32();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left._value + right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left._value - right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left._value * right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes All(float value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(float* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes LoadIntegers(int* source) => new(Vector512.ConvertToSingle(Vector512.Load(source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes FromIntegers(WideLanes bits) => new(Vector512.ConvertToSingle(bits._value.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(WideLanes value, float* target) => value._value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreLowBytes(WideLanes first, WideLanes second, WideLanes third, WideLanes fourth, byte* target)
    {
        Avx512F.ConvertToVector128Byte(first.Bits).Store(target);
        Avx512F.ConvertToVector128Byte(second.Bits).Store(target + Count);
        Avx512F.ConvertToVector128Byte(third.Bits).Store(target + (2 * Count));
        Avx512F.ConvertToVector128Byte(fourth.Bits).Store(target + (3 * Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes left, WideLanes right, WideLanes addend) => new(Vector512.MultiplyAddEstimate(left._value, right._value, addend._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Pair(WideLanes low, WideLanes high) =>
        new(((low.Bits & Vector512.Create(0xFFFFu)) | (high.Bits << 16)).AsSingle());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyAddPairs(WideLanes left, WideLanes right, WideLanes addend)
    {
        var products = Avx512BW.MultiplyAddAdjacent(left._value.AsInt16(), right._value.AsInt16());
        return new((addend._value.AsInt32() + products).AsSingle());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Min(WideLanes left, WideLanes right) => new(Vector512.MinNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Max(WideLanes left, WideLanes right) => new(Vector512.MaxNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Decay(WideLanes low, WideLanes high)
    {
        // A table gives the part of a halving and a shift the whole ones. The mean with 0 halves once more, and rounds.
        var distances = Pair(low, high)._value.AsUInt16();
        ref var steps = ref MemoryMarshal.GetReference(Steps);
        var part = Avx512BW.PermuteVar32x16x2(Vector512.LoadUnsafe(ref steps), distances, Vector512.LoadUnsafe(ref steps, 32));
        var twice = Avx512BW.ShiftRightLogicalVariable(part, distances >>> 6);
        return new(Avx512BW.Average(twice, Vector512<ushort>.Zero).AsSingle());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(WideLanes value)
    {
        var half = value._value.GetLower() + value._value.GetUpper();
        return Vector128.Sum(half.GetLower() + half.GetUpper());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(WideLanes value)
    {
        var half = Vector256.MaxNative(value._value.GetLower(), value._value.GetUpper());
        var quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        quarter = Vector128.MaxNative(quarter, Vector128.Shuffle(quarter, Vector128.Create(2, 3, 0, 1)));
        return float.MaxNative(quarter[0], quarter[1]);
    }
}
