using FabricRag.Embedder.MiniLM.Onnx;

namespace FabricRag.Embedder.MiniLM;

/// <summary>The model's weights as the packaged ONNX file has them.</summary>
/// <param name="Words">A vector for each word piece. They stay in the file, as a text needs few of them.</param>
/// <param name="Positions">A vector for each position.</param>
/// <param name="TokenTypes">A vector for each type of token. All tokens of a single text have the first.</param>
/// <param name="EmbeddingNorm">What normalizes the sum of those three.</param>
/// <param name="Layers">The transformer's layers.</param>
internal sealed record FloatWeights(
    MappedTensor Words, float[] Positions, float[] TokenTypes, LayerNorm EmbeddingNorm, FloatLayer[] Layers)
{
    public static FloatWeights ReadPackaged()
    {
        using var graph = new OnnxFile(Encoder.PackagedFile);
        float[] Floats(string name) => graph.ReadFloats(name);

        LayerNorm NormAt(string path) => new(Floats($"{path}.LayerNorm.weight"), Floats($"{path}.LayerNorm.bias"));

        // The file numbers its matrices, so each is found as the factor of the product to which a named bias is added.
        Linear LinearAt(string path)
        {
            var sum = graph.Nodes.Single(node => node.Inputs.Contains($"{path}.bias"));
            var product = graph.Nodes.Single(node => node.Outputs.Contains(sum.Inputs[1]));
            return new(Floats(product.Inputs[1]), Floats($"{path}.bias"));
        }

        FloatLayer LayerAt(string path) => new(
            Linear.SideBySide(
                LinearAt($"{path}.attention.self.query"),
                LinearAt($"{path}.attention.self.key"),
                LinearAt($"{path}.attention.self.value")),
            LinearAt($"{path}.attention.output.dense"),
            NormAt($"{path}.attention.output"),
            LinearAt($"{path}.intermediate.dense"),
            LinearAt($"{path}.output.dense"),
            NormAt($"{path}.output"));

        return new(
            graph.Map("embeddings.word_embeddings.weight"),
            Floats("embeddings.position_embeddings.weight"),
            Floats("embeddings.token_type_embeddings.weight"),
            NormAt("embeddings"),
            [.. Enumerable.Range(0, Shape.Layers).Select(layer => LayerAt($"encoder.layer.{layer}"))]);
    }
}

internal sealed record LayerNorm(float[] Gains, float[] Biases);

internal sealed record FloatLayer(
    Linear QueryKeyValue, Linear AttentionOutput, LayerNorm AttentionNorm, Linear Expand, Linear Contract, LayerNorm OutputNorm);
