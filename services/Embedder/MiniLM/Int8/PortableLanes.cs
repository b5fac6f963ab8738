using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The registers that every processor has: AVX2 or SSE on x86, NEON on Arm.</summary>
internal readonly unsafe struct PortableLanes : ILanes<PortableLanes>
{
    private readonly Vector<float> _value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PortableLanes(Vector<float> value) => _value = value;

    public static int Count => Vector<float>.Count;

    private Vector<uint> Bits => Vector.AsVectorUInt32(_value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left._value + right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left._value - right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left._value * right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes All(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(float* source) => new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes LoadIntegers(int* source) => new(Vector.ConvertToSingle(Vector.Load(source)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes FromIntegers(PortableLanes bits) => new(Vector.ConvertToSingle(Vector.AsVectorInt32(bits._value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(PortableLanes value, float* target) => value._value.Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreLowBytes(PortableLanes first, PortableLanes second, PortableLanes third, PortableLanes fourth, byte* target) =>
        Vector.Narrow(Vector.Narrow(first.Bits, second.Bits), Vector.Narrow(third.Bits, fourth.Bits)).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) => new(Vector.MultiplyAddEstimate(left._value, right._value, addend._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Pair(PortableLanes low, PortableLanes high) =>
        new(Vector.AsVectorSingle((low.Bits & Vector.Create(0xFFFFu)) | (high.Bits << 16)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAddPairs(PortableLanes left, PortableLanes right, PortableLanes addend)
    {
        Vector<int> a = Vector.AsVectorInt32(left._value), b = Vector.AsVectorInt32(right._value);
        if (AdvSimd.IsSupported && Count == Vector128<int>.Count)
        {
            Vector128<int> x = a.AsVector128(), y = b.AsVector128(), sum = addend._value.AsVector128().AsInt32();
            sum = AdvSimd.MultiplyWideningLowerAndAdd(
                sum, AdvSimd.ExtractNarrowingLower(x), AdvSimd.ExtractNarrowingLower(y));
            sum = AdvSimd.MultiplyWideningLowerAndAdd(
                sum, AdvSimd.ShiftRightLogicalNarrowingLower(x, 16), AdvSimd.ShiftRightLogicalNarrowingLower(y, 16));
            return new(sum.AsSingle().AsVector());
        }

        var products = Avx2.IsSupported && Count == Vector256<int>.Count
            ? Avx2.MultiplyAddAdjacent(a.AsVector256().AsInt16(), b.AsVector256().AsInt16()).AsVector()
            : ((a << 16 >> 16) * (b << 16 >> 16)) + ((a >> 16) * (b >> 16));
        return new(Vector.AsVectorSingle(Vector.AsVectorInt32(addend._value) + products));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Min(PortableLanes left, PortableLanes right) => new(Vector.MinNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Max(PortableLanes left, PortableLanes right) => new(Vector.MaxNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Decay(PortableLanes low, PortableLanes high) => Pair(Decay(low), Decay(high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(PortableLanes value) => Vector.Sum(value._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(PortableLanes value)
    {
        var largest = value._value[0];
        for (var lane = 1; lane < Count; lane++)
        {
            largest = float.MaxNative(largest, value._value[lane]);
        }

        return largest;
    }

    /// <summary>A polynomial gives the part of a halving, and the float's exponent takes the whole ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PortableLanes Decay(PortableLanes distance)
    {
        var steps = Vector.AsVectorInt32(distance._value) & Vector.Create(0xFFFF);
        var rest = new PortableLanes(Vector.ConvertToSingle(steps & Vector.Create(Functions.StepsPerHalving - 1)));
        var part = MultiplyAdd(rest, MultiplyAdd(rest, All(1.36f), All(-341.68f)), All(32718f));
        var weight = Vector.AsVectorInt32(part._value) - (steps >>> 6 << 23);
        return new(Vector.AsVectorSingle(weight) + Vector.Create(Functions.Rounder));
    }
}
