using System.Numerics.Tensors;
using System.Security.Cryptography;
using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Keywords;
using FabricRag.Indexer.Embedded.Reading;
using FabricRag.Indexer.Embedded.Vectors;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Util;

namespace FabricRag.Indexer.Tests;

public sealed class VectorSearchTests
{
    private readonly Random _random = new(7);

    [Theory]
    [InlineData(3)]
    [InlineData(384)]
    [InlineData(900)]
    [InlineData(4096)]
    public void The_rotation_keeps_dot_products_and_the_levels_estimate_them(int dimensions)
    {
        // A vector along one axis is as far from normally distributed as can be.
        var axes = Enumerable.Range(0, 20).Select(axis => Unit([.. Enumerable.Range(0, dimensions).Select(i => i == axis * dimensions / 20 ? 1f : 0)]));
        foreach (var vector in axes.Concat(Cloud(20, dimensions, spread: 1)))
        {
            var query = Near(vector, spread: 1);
            var (rotated, exact) = (Rotation.Apply(query), TensorPrimitives.Dot(vector, query));
            LevelScorer scorer = new(rotated);

            Assert.Equal(exact, TensorPrimitives.Dot(Rotation.Apply(vector), rotated) / rotated.Length, 1e-4);
            Assert.Equal(exact, scorer.Estimate(VectorCode.Of(vector).AsSpan(VectorCode.SignBytes(rotated.Length))), scorer.Margin);
        }
    }

    [Fact]
    public void Stored_codes_keep_their_meaning()
    {
        var code = VectorCode.Of([.. Enumerable.Range(0, 384).Select(i => (i * 37 % 101) - 50f)]);

        Assert.Equal("3263CA8B19CC91A0", Convert.ToHexString(SHA256.HashData(code.AsSpan(..^sizeof(float))))[..16]);
    }

    [Theory]
    [InlineData(3, 10f)]
    [InlineData(384, 10f)]
    [InlineData(384, 0.05f)]
    [InlineData(1536, 0.5f)]
    public void A_small_collection_gives_the_exact_result_however_crowded(int dimensions, float spread)
    {
        var vectors = Cloud(1001, dimensions, spread);
        using Stored stored = new(vectors, perSegment: 333);

        Assert.All(vectors.Take(10), vector =>
        {
            var query = Near(vector, spread);
            Assert.Equal(Exact(vectors, query, _ => true), stored.Nearest(query, _ => true));
        });
    }

    [Fact]
    public void A_large_collection_keeps_its_recall_with_and_without_a_filter()
    {
        // Vectors without clusters are the hardest: the tenth nearest is hardly nearer than the thousandth.
        var vectors = Cloud(56_000, 128, spread: 10);
        using Stored stored = new(vectors, perSegment: 25_000);
        var queries = Cloud(30, 128, spread: 10);

        double Recall(Func<int, bool> filter) => queries.Average(query => stored.Nearest(query, filter).Intersect(Exact(vectors, query, filter)).Count() / 10.0);

        Assert.InRange(Recall(_ => true), 0.97, 1);
        Assert.Equal(1, Recall(number => number % 7 == 0));
        Assert.Equal(1, Recall(number => number % 5000 == 31));
    }

    [Fact]
    public void Equal_vectors_and_a_query_of_zeros_still_fill_the_result()
    {
        var vector = Cloud(1, 16, spread: 1)[0];
        using Stored stored = new([.. Enumerable.Repeat(vector, 6000)], perSegment: 6000);

        Assert.Equal(10, stored.Nearest(vector, _ => true).Count);
        Assert.Equal(10, stored.Nearest(new float[16], _ => true).Count);
    }

    private static List<float> Exact(float[][] vectors, float[] query, Func<int, bool> filter) =>
        [.. vectors.Where((_, number) => filter(number)).Select(vector => TensorPrimitives.Dot(vector, query)).OrderDescending().Take(10)];

    private static float[] Unit(float[] vector)
    {
        TensorPrimitives.Divide(vector, TensorPrimitives.Norm(vector), vector);
        return vector;
    }

    private float[] Near(float[] centre, float spread)
    {
        var vector = Unit(Array.ConvertAll(centre, _ => _random.NextSingle() - 0.5f));
        TensorPrimitives.MultiplyAdd(vector, spread, centre, vector);
        return Unit(vector);
    }

    private float[][] Cloud(int count, int dimensions, float spread)
    {
        var centre = Near(new float[dimensions], 1);
        return [.. Enumerable.Range(0, count).Select(_ => Near(centre, spread))];
    }

    /// <summary>Vectors in segments on disk, by turns compound and not.</summary>
    private sealed class Stored : IDisposable
    {
        private readonly TempFolder _folder = new();
        private readonly LeanDirectory _directory;
        private readonly DirectoryReader _reader;

        public Stored(float[][] vectors, int perSegment)
        {
            _directory = new(_folder.Path);
            foreach (var (number, part) in vectors.Chunk(perSegment).Index())
            {
                using IndexWriter writer = new(_directory, new(LuceneVersion.LUCENE_48, new LanguageAnalyzer()) { UseCompoundFile = number % 2 == 0 });
                foreach (var vector in part)
                {
                    Document entry = [];
                    VectorSearch.AddTo(entry, Vectors.Pack(vector));
                    writer.AddDocument(entry);
                }
            }

            _reader = DirectoryReader.Open(_directory);
        }

        /// <summary>The ten best similarities, highest first.</summary>
        public List<float> Nearest(float[] query, Func<int, bool> filter)
        {
            var scopes = _reader.Leaves.Select(leaf =>
            {
                FixedBitSet allowed = new(leaf.Reader.MaxDoc);
                Enumerable.Range(0, allowed.Length).Where(entry => filter(leaf.DocBase + entry)).ToList().ForEach(allowed.Set);
                return new Scope(new("notes", leaf.AtomicReader), allowed);
            });
            return [.. VectorSearch.Nearest([.. scopes], query, 10, TestContext.Current.CancellationToken).Select(match => match.Score).OrderDescending()];
        }

        public void Dispose()
        {
            _reader.Dispose();
            _directory.Dispose();
            _folder.Dispose();
        }
    }
}
