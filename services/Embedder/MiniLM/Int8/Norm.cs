namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>A layer normalization's weights, placed so that no load straddles two cache lines.</summary>
internal sealed unsafe class Norm
{
    private readonly PinnedMemory _memory = new();

    public Norm(LayerNorm weights)
    {
        Gains = _memory.Copy(weights.Gains);
        Biases = _memory.Copy(weights.Biases);
    }

    public float* Gains { get; }

    public float* Biases { get; }
}
