using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Keywords;
using FabricRag.Indexer.Embedded.Vectors;

namespace FabricRag.Indexer.Embedded.Reading;

/// <summary>Takes the best chunks by words and by vector, and scores each of them both ways.</summary>
internal static class HybridSearch
{
    public static FindResponse Find(Corpus corpus, FindRequest request, CancellationToken cancellationToken)
    {
        var scopes = Scope.Of(corpus, request.Filter, request.Condition, request.Viewer);
        var keywords = request.Text.Length > 0 ? new KeywordQuery(corpus, request.Text, request.CorrectSpelling) : null;
        var byWords = keywords is null ? [] : BestByWords(keywords, scopes, request.Count, cancellationToken);
        var byVector = request.Vector.IsEmpty ? [] : VectorSearch.Nearest(scopes, request.Vector.AsFloats(), request.Count, cancellationToken);

        FindResponse response = new() { Words = { keywords?.Words ?? [] }, ChunkCount = keywords?.ChunkCount ?? 0 };
        foreach (var matches in byWords.Concat(byVector).GroupBy(match => match.Segment, match => match.Entry))
        {
            var segment = matches.Key;
            var scorers = keywords?.Scorers(segment).ToList();
            foreach (var entry in matches.Distinct().Order())
            {
                var candidate = segment.CandidateOf(entry);
                candidate.OtherCollection = segment.Collection == request.Collection ? "" : segment.Collection;
                if (scorers is not null)
                {
                    candidate.KeywordScore = scorers.Sum(scorer => scorer.Score(entry));
                }

                if (!request.Vector.IsEmpty)
                {
                    candidate.Similarity = VectorSearch.Similarity(segment, entry, request.Vector.AsFloats());
                }

                response.Candidates.Add(candidate);
            }
        }

        return response;
    }

    private static IEnumerable<Match> BestByWords(KeywordQuery keywords, List<Scope> scopes, int count, CancellationToken cancellationToken)
    {
        BestMatches best = new(count);
        foreach (var (segment, allowed) in scopes)
        {
            cancellationToken.ThrowIfCancellationRequested();
            foreach (var scorer in keywords.Scorers(segment))
            {
                scorer.Collect(allowed, best);
            }
        }

        return best.Matches;
    }
}
