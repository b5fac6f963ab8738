using FabricRag.Contracts;
using FabricRag.Tokens;

namespace FabricRag.Query.Ask.Generated;

/// <summary>What one reply may draw on.</summary>
/// <param name="Hits">As the caller gets them, best first.</param>
/// <param name="Sent">As the model gets them, in reading order. It cites the first as [1].</param>
internal sealed record SourceSet(IReadOnlyList<Hit> Hits, IReadOnlyList<SentSource> Sent)
{
    // All sources travel in one message.
    public const int MostHits = 100;

    public static SourceSet Of(IEnumerable<Hit> hits) => Of(hits.Select(hit => (hit, hit.Chunk.Text)));

    public static SourceSet Of(IEnumerable<(Hit Hit, string Text)> sources)
    {
        var sent = sources.Select((source, index) => new SentSource(index, source.Hit, source.Text)).ToList();
        var inReadingOrder = sent
            .GroupBy(source => DocumentId.Of(source.Hit))
            .SelectMany(document => document.OrderBy(source => source.Hit.Chunk.Ordinal));
        return new(sent.ConvertAll(source => source.Hit), [.. inReadingOrder]);
    }

    /// <summary>The first hits that fit a budget together. Only the very first is ever cut short.</summary>
    public static SourceSet Fit(IEnumerable<Hit> hits, int tokens)
    {
        List<(Hit, string)> fitting = [];
        foreach (var hit in hits.Take(MostHits))
        {
            var text = fitting.Count == 0 ? Shorten(hit, tokens) : hit.Chunk.Text;
            tokens -= Prompts.TokensOf(hit, text);
            if (tokens < 0)
            {
                break;
            }

            fitting.Add((hit, text));
        }

        return Of(fitting);
    }

    /// <summary>The same hits, of which the model gets only the better half.</summary>
    public SourceSet BetterHalf()
    {
        var kept = Sent.OrderBy(source => source.Index).Take(Sent.Count / 2).ToHashSet();
        return this with { Sent = [.. Sent.Where(kept.Contains)] };
    }

    private static string Shorten(Hit hit, int tokens)
    {
        var text = hit.Chunk.Text;
        while (text.Length > 0 && Prompts.TokensOf(hit, text) is var size && size > tokens)
        {
            text = Cl100K.Instance.Cut(text, (int)((long)Cl100K.Instance.Count(text) * tokens / size)).Text;
        }

        return text;
    }
}
