namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>What does the matrix products, in order of preference.</summary>
internal enum Kernel
{
    /// <summary><see cref="OnnxProduct"/></summary>
    Onnx,

    /// <summary><see cref="Avx2Product"/></summary>
    Avx2,

    /// <summary><see cref="DotProduct{TDot}"/> with <see cref="Int8.ArmDot"/></summary>
    ArmDot,
}
