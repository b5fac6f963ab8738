using FabricRag.Contracts;
using FabricRag.Indexer.Embedded;
using FabricRag.Indexer.Embedded.Reading;
using FabricRag.Indexer.Embedded.Vectors;

namespace FabricRag.Indexer.Benchmarks;

/// <summary>The vector step alone, with its filter, on one thread of this process.</summary>
internal static class VectorStep
{
    /// <summary>Gives the timing of the ten nearest with no filter.</summary>
    public static Timing Run(Collection collection, Truth truth)
    {
        using var folder = new IndexFolder(Path.Combine(collection.Folder, "index"));
        using var directory = folder.Open(Collection.Name);
        using var snapshot = Snapshot.Open(Collection.Name, directory);

        Timing Measure(int count, string? tag, int oneIn)
        {
            var filter = tag is null ? null : new SearchFilter { Tags = { tag } };
            List<Match> Find(EmbeddedText question) => [.. VectorSearch.Nearest(Scope.Of(snapshot.Corpus, filter, null, null), question.Vector, count, CancellationToken.None)];

            Timing.Of(collection.Source.Questions, Find);
            var (timing, results) = Timing.Of(collection.Source.Questions, Find);
            var found = results.Select(matches => matches.Select(match => Collection.NumberOf(match.Segment.NameOf(match.Entry), match.Segment.ChunkOf(match.Entry).Ordinal)));
            Console.WriteLine($"  Vector step, {100.0 / oneIn}% pass the filter: recall@{count} {truth.Recall(found, count, oneIn):F4}, {timing}, CPU {timing.Cpu:F2} ms");
            return timing;
        }

        Measure(50, null, 1);
        return Array.ConvertAll(Collection.Filters, filter => Measure(10, filter.Tag, filter.OneIn))[0];
    }
}
