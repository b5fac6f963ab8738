using System.Numerics.Tensors;
using FabricRag.Embedder.MiniLM.Int8;
using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Reading;

/// <summary>Reads a question and a passage together, and tells which sentence answers. Any number of threads may use it.</summary>
internal sealed class Reader(Kernel kernel, FloatWeights model, Adapter adapter) : IDisposable
{
    private readonly Int8Encoder _encoder = Int8Encoder.Create(kernel, adapter.MergeInto(model));
    private readonly float[] _sentenceHead = adapter.SentenceHead;
    private readonly float[] _pairHead = adapter.PairHead;
    private readonly float _bias = adapter.Bias[0];

    public static Reader Load(Kernel kernel) => new(kernel, FloatWeights.ReadPackaged(), Adapter.ReadPackaged());

    /// <summary>For each sentence, the log odds that it answers against that none does.</summary>
    public float[] Score(ReaderInput input) => _encoder.Run(input.Ids, input.Types, tokens =>
    {
        var weights = Mean(tokens, input.Question);
        TensorPrimitives.MultiplyAdd(weights, _pairHead, _sentenceHead, weights);

        var scores = new float[input.Sentences.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = TensorPrimitives.Dot(Mean(tokens, input.Sentences[i]), weights) + _bias;
        }

        return scores;
    });

    public void Dispose() => _encoder.Dispose();

    private static float[] Mean(ReadOnlySpan<float> tokens, Range place)
    {
        var (first, count) = place.GetOffsetAndLength(tokens.Length / Width);
        var mean = new float[Width];
        for (var token = first; token < first + count; token++)
        {
            TensorPrimitives.Add(mean, tokens.Slice(token * Width, Width), mean);
        }

        TensorPrimitives.Divide(mean, count, mean);
        return mean;
    }
}
