using FabricRag.Contracts.Stages;

namespace FabricRag.Query.Search.Places;

/// <summary>A named place, and the chunks that lie in it.</summary>
internal sealed record FoundPlace(NamedPlace Place, List<Candidate> Candidates);

/// <summary>
/// Looks for the places that a query names in the document of its best hit. A page does not say its own number,
/// and a caption is one of many lines with the word "figure", so the first search seldom brings them up.
/// </summary>
internal static class PlaceSearch
{
    private const int MostChunks = 1_000;
    private const int Leaders = 3;

    public static async Task<List<FoundPlace>> FindAsync(
        FindRequest request, List<Contender> contenders, Func<FindRequest, Task<FindResponse>> find)
    {
        // In "how do I hide the header on the first page?", the page is the subject.
        var leaders = Contender.Order(contenders).Take(Leaders).ToList();
        var places = PlaceParser.Parse(request.Text);
        places.RemoveAll(place => place.Topic is { } topic && leaders.Exists(leader => Mentions(leader, topic)));
        if (places.Count == 0 || leaders.Count == 0)
        {
            return [];
        }

        var best = leaders[0].Candidate;
        bool IsInDocument(Candidate other) =>
            other.Document == best.Document && other.OtherCollection == best.OtherCollection;

        var whole = await find(new(request) { Count = MostChunks, Filter = request.Filter.Within(best.Document) });
        var candidates = whole.Candidates.Where(IsInDocument).DistinctBy(other => other.Chunk.Ordinal)
            .ToDictionary(other => other.Chunk.Ordinal);
        var known = contenders.Select(contender => contender.Candidate).Where(IsInDocument).ToList();

        // A document that was replaced between the two searches must not answer from both versions.
        var wasReplaced = known.Exists(first =>
            candidates.TryGetValue(first.Chunk.Ordinal, out var second) && !first.Chunk.Equals(second.Chunk));
        if (wasReplaced)
        {
            candidates.Clear();
        }

        known.ForEach(first => candidates[first.Chunk.Ordinal] = first);
        var chunks = candidates.Values.Select(candidate => candidate.Chunk).ToList();
        return places
            .ConvertAll(place => new FoundPlace(place, [.. place.In(chunks).Select(chunk => candidates[chunk.Ordinal])]))
            .FindAll(found => found.Candidates.Count > 0);
    }

    private static bool Mentions(Contender contender, string words) =>
        contender.Chunk.KeywordText().Contains(words, StringComparison.OrdinalIgnoreCase);
}
