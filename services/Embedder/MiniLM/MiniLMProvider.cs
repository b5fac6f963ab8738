using FabricRag.Contracts.Stages;
using FabricRag.Embedder.MiniLM.Int8;
using FabricRag.Embedder.MiniLM.Reading;
using Google.Protobuf;
using Microsoft.Extensions.Options;

namespace FabricRag.Embedder.MiniLM;

/// <summary>all-MiniLM-L6-v2 in this process. It is loaded while the service starts, so a healthy service answers at once.</summary>
internal sealed class MiniLMProvider : IEmbeddingProvider, IHostedService, IDisposable
{
    private static readonly EmbeddingModel Model = new()
    {
        Name = "all-MiniLM-L6-v2",
        Dimensions = Shape.Width,
        MaxTokens = Shape.MostTokens,
        Tokenizer = Tokenizer.WordPiece,
        EnglishOnly = true,
    };

    private readonly Encoder _encoder;
    private readonly Lazy<Reader?> _reader = new(LoadReader);
    private readonly BulkThreads _bulk;

    public MiniLMProvider(IOptions<MiniLMSettings> settings)
    {
        _encoder = LoadEncoder(settings.Value.Precision);
        Name = $"Embedded model ({(_encoder is Int8Encoder ? "int8" : "float")})";
        _bulk = new(settings.Value.Threads);
        ReleaseFloatWeights();
    }

    public string Name { get; }

    public Task<EmbeddingModel> GetModelAsync(CancellationToken cancellationToken) => Task.FromResult(Model);

    public async Task<EmbedResponse> EmbedAsync(EmbedRequest request, CancellationToken cancellationToken)
    {
        var vectors = request.Interactive
            ? await Task.WhenAll(request.Texts.Select(text => Task.Run(() => Embed(text), cancellationToken)))
            : await _bulk.RunInTurnsAsync(request.Texts, Embed, cancellationToken);
        return new() { Model = Model, Vectors = { vectors } };
    }

    public async Task<MatchResponse> MatchAsync(MatchRequest request, CancellationToken cancellationToken)
    {
        var matcher = new WordMatcher(_encoder, request.Query, request.Words);
        return new() { Texts = { await Task.WhenAll(request.Texts.Select(text => Task.Run(() => matcher.Match(text), cancellationToken))) } };
    }

    public async Task<ReadResponse> ReadAsync(ReadRequest request, CancellationToken cancellationToken)
    {
        if (_reader.Value is not { } reader)
        {
            return new();
        }

        async Task<SentenceScores> ScoreAsync(ReaderPassage passage)
        {
            var windows = ReaderInput.Windows(request.Question, passage.Context, passage.Sentences);
            var scores = await Task.WhenAll(windows.Select(window => Task.Run(() => reader.Score(window), cancellationToken)));
            return new() { LogOdds = { scores.SelectMany(window => window) } };
        }

        return new() { Passages = { await Task.WhenAll(request.Passages.Select(ScoreAsync)) } };
    }

    public Task StartAsync(CancellationToken cancellationToken) => Task.Run(() => Embed("The first call is slower than the rest."), cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose()
    {
        _bulk.Dispose();
        _encoder.Dispose();
        if (_reader.IsValueCreated)
        {
            _reader.Value?.Dispose();
        }
    }

    private static Encoder LoadEncoder(Precision precision) =>
        precision == Precision.Auto && Int8Encoder.Kernels is [var kernel, ..]
            ? Int8Encoder.Create(kernel, FloatWeights.ReadPackaged())
            : new FloatEncoder();

    /// <summary>It waits for the first question, so a stack that only searches never pays for it.</summary>
    private static Reader? LoadReader()
    {
        var reader = Int8Encoder.Kernels is [var kernel, ..] ? Reader.Load(kernel) : null;
        ReleaseFloatWeights();
        return reader;
    }

    // An idle service would otherwise hold them for ever.
    private static void ReleaseFloatWeights() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    private ByteString Embed(string text) => Vectors.Pack(_encoder.Embed(text, Model.MaxTokens));
}
