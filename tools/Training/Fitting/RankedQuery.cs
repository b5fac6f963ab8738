using FabricRag.Contracts.Stages;
using FabricRag.Embedder;
using FabricRag.Indexer;
using FabricRag.Query.Search;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Training.Fitting;

/// <summary>A query's candidates with the share of each signal, which can be ranked again under any weights.</summary>
/// <param name="Shares">For each candidate, what each of <see cref="Signals"/> adds at a weight of 1, and last what the keywords and a named place add.</param>
/// <param name="Relevant">For each labelled place, the candidates that are in it.</param>
internal sealed record RankedQuery(double[][] Shares, int[][] Relevant)
{
    private const int Candidates = 50;

    private static readonly SearchSettings Defaults = new();

    public static (string Name, double Weight)[] Signals { get; } =
    [
        ("vector", Defaults.VectorWeight),
        ("name", Defaults.NameWeight),
        ("heading", Defaults.HeadingWeight),
        ("phrase", Defaults.PhraseWeight),
        ("table", Defaults.TableWeight),
        ("length", Defaults.LengthPenalty),
        ("repeat", Defaults.RepeatPenalty),
    ];

    public static async Task<RankedQuery> OfAsync(IServiceProvider stages, Labelled labels)
    {
        var index = stages.GetRequiredService<IIndexProvider>();
        var embedded = await stages.GetRequiredService<IEmbeddingProvider>()
            .EmbedAsync(new() { Texts = { labels.Question }, Interactive = true }, default);
        FindRequest request = new()
        {
            Collection = labels.Collection,
            Text = labels.Question,
            Vector = embedded.Vectors[0],
            Model = embedded.Model,
            Count = Candidates,
            Filter = labels.Filter,
            CorrectSpelling = true,
        };

        // A signal that is off by default is measured too.
        const double Faint = 1e-6;
        var weights = Array.ConvertAll(Signals, signal => Math.Max(signal.Weight, Faint));
        SearchSettings settings = new()
        {
            VectorWeight = weights[0],
            NameWeight = weights[1],
            HeadingWeight = weights[2],
            PhraseWeight = weights[3],
            TableWeight = weights[4],
            LengthPenalty = weights[5],
            RepeatPenalty = weights[6],
        };
        var found = await index.FindAsync(request, default);
        var contenders = await new HybridRanking(settings, narrowed => index.FindAsync(narrowed, default))
            .RankAsync(request, found, new(labels.Question, found));

        double[] SharesOf(Contender contender) =>
            [.. Signals.Select((signal, i) => contender.ShareOf(signal.Name) / weights[i]), contender.ShareOf("keyword") + contender.ShareOf("place")];
        int[] Where(Func<Contender, bool> isRelevant) => [.. contenders.Index().Where(item => isRelevant(item.Item)).Select(item => item.Index)];

        var relevant = labels.IsAnswerable && labels.Evidence is not [{ Page: not null }, ..]
            ? [Where(contender => labels.IsHeldBy(contender.Chunk.Text))]
            : Array.ConvertAll(labels.Evidence ?? [], place =>
                Where(contender => contender.Document == place.Document && (place.Page ?? contender.Chunk.Page) == contender.Chunk.Page));
        return new([.. contenders.Select(SharesOf)], relevant);
    }

    /// <summary>The mean of 1 / log2(1 + rank) over the labelled places, which moves less by chance than recall does.</summary>
    public double Quality(double[] weights)
    {
        var scores = Array.ConvertAll(Shares, shares => shares[^1] + System.Numerics.Tensors.TensorPrimitives.Dot<double>(shares.AsSpan(..^1), weights));
        return Relevant.Average(candidates =>
        {
            var best = candidates.Select(candidate => scores[candidate]).DefaultIfEmpty(double.NaN).Max();
            return double.IsNaN(best) ? 0 : 1 / Math.Log2(2 + scores.Count(score => score > best));
        });
    }
}
