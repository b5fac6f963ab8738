using FabricRag.Embedder.MiniLM;
using FabricRag.Embedder.MiniLM.Reading;
using TorchSharp.Modules;
using static FabricRag.Embedder.MiniLM.Shape;
using static TorchSharp.torch;
using LayerNorm = FabricRag.Embedder.MiniLM.LayerNorm;
using Linear = FabricRag.Embedder.MiniLM.Linear;

namespace FabricRag.Training.Reader;

/// <summary>The reader in TorchSharp. The packaged weights stay as they are, and only the adapter learns.</summary>
internal sealed class TrainableReader
{
    private const double NormEpsilon = 1e-12;
    private const int Heads = Width / HeadWidth;

    private readonly ScalarType _precision;
    private readonly Adapter _adapter = new();
    private readonly List<(Parameter Learned, float[] Saved)> _parameters = [];
    private readonly Tensor _words;
    private readonly Tensor _positions;
    private readonly Parameter _types;
    private readonly Func<Tensor, Tensor> _embeddingNorm;
    private readonly Layer[] _layers;
    private readonly Parameter _sentenceHead;
    private readonly Parameter _pairHead;
    private readonly Parameter _bias;

    public TrainableReader(FloatWeights model, ScalarType precision)
    {
        _precision = precision;
        _words = tensor(model.Words.Floats.ToArray()).reshape(-1, Width);
        _positions = tensor(model.Positions).reshape(-1, Width) + tensor(model.TokenTypes[..Width]);
        _types = Learn(zeros(ReaderInput.TypeCount, Width), _adapter.TokenTypes);
        _embeddingNorm = Normalize(model.EmbeddingNorm);
        _layers = [.. model.Layers.Zip(_adapter.Layers, (layer, updates) => new Layer(
            Adapt(layer.QueryKeyValue, updates.QueryKeyValue),
            Adapt(layer.AttentionOutput, updates.AttentionOutput),
            Normalize(layer.AttentionNorm),
            Adapt(layer.Expand, updates.Expand),
            Adapt(layer.Contract, updates.Contract),
            Normalize(layer.OutputNorm)))];

        // It starts as the model's own measure: the dot product of question and sentence.
        _sentenceHead = Learn(zeros(Width), _adapter.SentenceHead);
        _pairHead = Learn(full(Width, 0.15f), _adapter.PairHead);
        _bias = Learn(full(1, -2f), _adapter.Bias);
    }

    public IEnumerable<Parameter> Parameters => _parameters.Select(parameter => parameter.Learned);

    /// <summary>For each example the score of "none", which is 0, and then each sentence's.</summary>
    public Tensor Score(Batch batch)
    {
        var types = nn.functional.one_hot(batch.Types(), ReaderInput.TypeCount).to(ScalarType.Float32).matmul(_types);
        var embedded = _words[batch.Ids()] + _positions[..batch.Length] + types;
        var hidden = _embeddingNorm(embedded.to(_precision).reshape(-1, Width));
        var padding = ((batch.IsToken() - 1) * 10_000).to(_precision).repeat_interleave(Heads, 0).unsqueeze(1);
        foreach (var layer in _layers)
        {
            hidden = layer.AttentionNorm(hidden + layer.AttentionOutput(Attend(layer.QueryKeyValue(hidden), padding)));
            hidden = layer.OutputNorm(hidden + layer.Contract(nn.functional.gelu(layer.Expand(hidden))));
        }

        var means = batch.Pooling().bmm(hidden.to(ScalarType.Float32).reshape(-1, batch.Length, Width));
        var (question, sentences) = (means.narrow(1, 0, 1), means.narrow(1, 1, batch.Sentences));
        var scores = (sentences * (_sentenceHead + (question * _pairHead))).sum(2) + _bias;
        return cat([zeros(batch.Items.Length, 1), scores], 1).masked_fill(batch.IsChoice().logical_not(), -10_000f);
    }

    public void Save(string path)
    {
        foreach (var (learned, saved) in _parameters)
        {
            learned.data<float>().ToArray().CopyTo(saved, 0);
        }

        using var file = File.Create(path);
        _adapter.Write(file);
    }

    // Written out, because the library's own attention spends most of its time on setting up small bfloat16 products.
    private static Tensor Attend(Tensor projected, Tensor padding)
    {
        var length = padding.shape[^1];
        var byHead = projected.reshape(-1, length, 3, Heads, HeadWidth).permute(2, 0, 3, 1, 4).reshape(3, -1, length, HeadWidth).unbind(0);
        var (queries, keys, values) = (byHead[0], byHead[1], byHead[2]);
        var scores = (queries / MathF.Sqrt(HeadWidth)).bmm(keys.transpose(1, 2)).add_(padding);
        return scores.softmax(2).bmm(values).reshape(-1, Heads, length, HeadWidth).transpose(1, 2).reshape(-1, Width);
    }

    private Parameter Learn(Tensor start, float[] saved)
    {
        _parameters.Add((new(start), saved));
        return _parameters[^1].Learned;
    }

    private Func<Tensor, Tensor> Normalize(LayerNorm norm)
    {
        var (gains, biases) = (tensor(norm.Gains).to(_precision), tensor(norm.Biases).to(_precision));
        return rows => nn.functional.layer_norm(rows, [Width], gains, biases, NormEpsilon);
    }

    private Func<Tensor, Tensor> Adapt(Linear layer, Adapter.Update update)
    {
        var matrix = tensor(layer.Matrix).reshape(layer.Inputs, layer.Outputs).to(_precision);
        var biases = tensor(layer.Biases).to(_precision);
        var down = Learn(randn(layer.Inputs, Adapter.Rank) / MathF.Sqrt(3 * layer.Inputs), update.Down);
        var up = Learn(zeros(Adapter.Rank, layer.Outputs), update.Up);
        return rows => biases.addmm(rows, matrix, 1, 1).addmm_(rows.mm(down.to(_precision)), up.to(_precision), 1, 1);
    }

    private sealed record Layer(
        Func<Tensor, Tensor> QueryKeyValue,
        Func<Tensor, Tensor> AttentionOutput,
        Func<Tensor, Tensor> AttentionNorm,
        Func<Tensor, Tensor> Expand,
        Func<Tensor, Tensor> Contract,
        Func<Tensor, Tensor> OutputNorm);
}
