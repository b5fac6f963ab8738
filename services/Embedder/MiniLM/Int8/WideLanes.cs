using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The registers of AVX-512.</summary>
internal readonly unsafe struct WideLanes : ILanes<WideLanes>
{
    private const byte RoundDown = 1;

    private readonly Vector512<float> _value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideLanes(Vector512<float> value) => _value = value;

    public static bool IsSupported => Avx512BW.IsSupported && Avx512DQ.IsSupported;

    public static int Count => Vector512<float>.Count;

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
    public static WideLanes Fraction(WideLanes value) => new(Avx512DQ.Reduce(value._value, RoundDown));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Scale(WideLanes value, WideLanes power) => new(Avx512F.Scale(value._value, power._value));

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
