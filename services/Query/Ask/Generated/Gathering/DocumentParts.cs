using FabricRag.Contracts;

namespace FabricRag.Query.Ask.Generated.Gathering;

/// <summary>
/// A document cut into parts that each fit one prompt. Of one that is too long, chunks are taken evenly from start
/// to end.
/// </summary>
/// <param name="Parts">In order.</param>
/// <param name="Chunks">How many chunks the whole document has.</param>
internal sealed record DocumentParts(List<List<Hit>> Parts, int Chunks)
{
    public int ChunksTaken => Parts.Sum(part => part.Count);

    public static async ValueTask<DocumentParts> ReadAsync(IAsyncEnumerable<Hit> document, int partTokens, int mostParts)
    {
        // Memory stays bounded: whenever twice the budget is held, every other chunk goes.
        var mostHeld = 2L * partTokens * mostParts;
        List<(Hit Hit, int Tokens)> held = [];
        var (count, stride, tokens) = (0, 1, 0L);
        await foreach (var hit in document)
        {
            if (count++ % stride != 0)
            {
                continue;
            }

            held.Add((hit, Math.Min(Prompts.TokensOf(hit, hit.Chunk.Text), partTokens)));
            tokens += held[^1].Tokens;
            if (tokens > mostHeld)
            {
                held = [.. held.Where((_, index) => index % 2 == 0)];
                (stride, tokens) = (2 * stride, held.Sum(chunk => (long)chunk.Tokens));
            }
        }

        var parts = Pack(held, partTokens);
        for (var taken = held.Count; parts.Count > mostParts;)
        {
            taken = Math.Min(taken - 1, (int)((long)taken * mostParts / parts.Count));
            parts = Pack(Evenly(held, Math.Max(taken, 1)), partTokens);
        }

        return new(parts, count);
    }

    /// <summary>So many of some items, at equal distances.</summary>
    public static List<T> Evenly<T>(List<T> items, int count) =>
        count >= items.Count
            ? items
            : [.. Enumerable.Range(0, count).Select(step => items[(int)((long)step * items.Count / count)])];

    private static List<List<Hit>> Pack(List<(Hit Hit, int Tokens)> chunks, int partTokens)
    {
        List<List<Hit>> parts = [];
        var room = 0;
        foreach (var (hit, tokens) in chunks)
        {
            if (tokens > room || parts[^1].Count == SourceSet.MostHits)
            {
                parts.Add([]);
                room = partTokens;
            }

            parts[^1].Add(hit);
            room -= tokens;
        }

        return parts;
    }
}
