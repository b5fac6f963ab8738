using System.Runtime.InteropServices;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>Zeroed buffers that each start on a cache line, and last as long as this does.</summary>
internal sealed unsafe class PinnedMemory
{
    private const int CacheLine = 64;

    private readonly List<byte[]> _arrays = [];

    public T* Allocate<T>(int count)
        where T : unmanaged
    {
        _arrays.Add(GC.AllocateArray<byte>((count * sizeof(T)) + CacheLine, pinned: true));
        return (T*)((Marshal.UnsafeAddrOfPinnedArrayElement(_arrays[^1], 0) + CacheLine - 1) & -CacheLine);
    }

    public float* Copy(ReadOnlySpan<float> values)
    {
        var copy = Allocate<float>(values.Length);
        values.CopyTo(new(copy, values.Length));
        return copy;
    }
}
