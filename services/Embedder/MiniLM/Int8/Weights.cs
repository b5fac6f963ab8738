using FabricRag.Embedder.MiniLM.Onnx;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>A model's weights, with its linear layers in int8.</summary>
internal sealed class Weights(Kernel kernel, FloatWeights floats) : IDisposable
{
    public MappedTensor Words { get; } = floats.Words;

    public float[] Positions { get; } = floats.Positions;

    public float[] TokenTypes { get; } = floats.TokenTypes;

    public Norm EmbeddingNorm { get; } = new(floats.EmbeddingNorm);

    public Layer[] Layers { get; } = Array.ConvertAll(floats.Layers, layer => new Layer(
        new(kernel, layer.QueryKeyValue),
        new(kernel, layer.AttentionOutput),
        new(layer.AttentionNorm),
        new(kernel, layer.Expand),
        new(kernel, layer.Contract),
        new(layer.OutputNorm)));

    public void Dispose()
    {
        foreach (var layer in Layers)
        {
            layer.QueryKeyValue.Dispose();
            layer.AttentionOutput.Dispose();
            layer.Expand.Dispose();
            layer.Contract.Dispose();
        }
    }

    public sealed record Layer(
        Dense QueryKeyValue, Dense AttentionOutput, Norm AttentionNorm, Dense Expand, Dense Contract, Norm OutputNorm);
}
