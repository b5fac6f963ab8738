namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>A SIMD register of floats, so that a kernel is written once for all widths. <c>Vector&lt;T&gt;</c> alone stops at 256 bits.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>4, 8 or 16.</summary>
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T All(float value);

    static abstract T Load(float* source);

    static abstract T LoadIntegers(int* source);

    /// <summary>The value of each lane's bits as an int32.</summary>
    static abstract T FromIntegers(T bits);

    static abstract void Store(T value, float* target);

    /// <summary>Writes the lowest byte of each lane's bits, for four registers.</summary>
    static abstract void StoreLowBytes(T first, T second, T third, T fourth, byte* target);

    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>Joins the lowest 16 bits of two registers' lanes into pairs of int16.</summary>
    static abstract T Pair(T low, T high);

    /// <summary>In each lane, adds the dot product of two pairs of int16 to an int32.</summary>
    static abstract T MultiplyAddPairs(T left, T right, T addend);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>
    /// Pairs of int16: for each distance of 0 or more, 32,767 halved once for each <see cref="Functions.StepsPerHalving"/>.
    /// The distances come with <see cref="Functions.Rounder"/> added, and are at most 1,024.
    /// </summary>
    static abstract T Decay(T low, T high);

    static abstract float Sum(T value);

    static abstract float Largest(T value);
}
