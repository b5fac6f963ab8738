using System.IO.MemoryMappedFiles;

namespace FabricRag.Embedder.MiniLM.Onnx;

/// <summary>Floats in a file. They take memory only as they are read, and the system can take it back.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design", "CA1001", Justification = "Encoders share it, and the view is released with the last of them.")]
internal sealed unsafe class MappedTensor
{
    private readonly MemoryMappedViewAccessor _view;
    private readonly int _count;

    public MappedTensor(FileStream stream, long offset, int bytes)
    {
        using var file = MemoryMappedFile.CreateFromFile(
            stream, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        _view = file.CreateViewAccessor(offset, bytes, MemoryMappedFileAccess.Read);
        _count = bytes / sizeof(float);
    }

    /// <summary>Valid while this object is alive.</summary>
    public ReadOnlySpan<float> Floats =>
        new((byte*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle() + _view.PointerOffset, _count);
}
