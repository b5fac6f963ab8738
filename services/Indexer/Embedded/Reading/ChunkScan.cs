using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Vectors;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>Reads stored chunks back. A document's entries lie side by side and in order, through every merge.</summary>
internal static class ChunkScan
{
    public static IEnumerable<ScanResponse> Read(Snapshot snapshot, ScanRequest request) =>
        from scope in Scope.Of(snapshot.Corpus, request.Filter, request.Condition, request.Viewer)
        from document in Documents(scope)
        let entries = request.NamesOnly ? document.Entries.Take(1) : document.Entries
        from batch in Frames.Batch(entries.Select(entry => Read(scope.Segment, entry, request.WithVectors)))
        select new ScanResponse { Document = document.Name, Chunks = { batch } };

    private static IEnumerable<(string Name, List<int> Entries)> Documents(Scope scope)
    {
        var (current, entries) = ("", new List<int>());
        foreach (var entry in scope.Entries())
        {
            if (scope.Segment.NameOf(entry) is var name && name != current)
            {
                yield return (current, entries);
                (current, entries) = (name, []);
            }

            entries.Add(entry);
        }

        yield return (current, entries);
    }

    private static IndexedChunk Read(Segment segment, int entry, bool withVector) =>
        new() { Chunk = segment.ChunkOf(entry), Vector = withVector ? VectorSearch.Read(segment, entry) : Google.Protobuf.ByteString.Empty };
}
