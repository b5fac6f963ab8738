using FabricRag.Contracts;

namespace FabricRag.Query.Ask.Generated.Gathering;

/// <summary>Finds the chunks around the best hits, since an answer often runs on past the end of a chunk.</summary>
internal sealed class Neighbours(DocumentReader reader)
{
    private const int MostHits = 5;

    // How far a section is followed each way.
    private const int Reach = 8;

    /// <summary>Most useful first: the nearest in each hit's own section, and then those just outside it.</summary>
    public async Task<List<Hit>> OfAsync(Inquiry inquiry, List<Hit> hits, CancellationToken cancellationToken)
    {
        // A row that is an item by itself has nothing to do with the next.
        var best = hits.Take(MostHits).Where(hit => hit.Chunk.Fields.Count == 0).ToList();
        var documents = await Task.WhenAll(best.GroupBy(DocumentId.Of).Select(async document => KeyValuePair.Create(
            document.Key, await reader.ReadAroundAsync(inquiry.Request, inquiry.Caller, document, Reach, cancellationToken))));
        var chunks = documents.ToDictionary();
        var around =
            from hit in best
            from neighbour in Around(hit.Chunk, chunks[DocumentId.Of(hit)])
            orderby neighbour.Distance
            select hit.WithChunk(neighbour.Chunk);
        return [.. around.ExceptBy(hits.Select(Searches.KeyOf), Searches.KeyOf)];
    }

    private static IEnumerable<(Chunk Chunk, int Distance)> Around(Chunk hit, Dictionary<int, Chunk> chunks)
    {
        if (!chunks.ContainsKey(hit.Ordinal))
        {
            yield break;
        }

        foreach (var direction in (int[])[1, -1])
        {
            for (var distance = 1; distance <= Reach && chunks.TryGetValue(hit.Ordinal + (direction * distance), out var chunk); distance++)
            {
                if (chunk.Headings.Equals(hit.Headings))
                {
                    yield return (chunk, distance);
                    continue;
                }

                if (distance == 1)
                {
                    yield return (chunk, Reach + 1);
                }

                break;
            }
        }
    }
}
