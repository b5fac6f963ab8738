using FabricRag.Contracts.Stages;
using FabricRag.Query.Search.Places;
using FabricRag.Query.Search.Signals;

namespace FabricRag.Query.Search;

/// <summary>The default ranking. It needs only candidates from the index, and so serves every provider.</summary>
internal sealed class HybridRanking(SearchSettings settings, Func<FindRequest, Task<FindResponse>> find)
{
    public async Task<List<Contender>> RankAsync(FindRequest request, FindResponse found, QueryWords query)
    {
        var names = new DocumentNames(query, settings.NameWeight > 0 ? found.Candidates : []);
        List<Candidate> candidates = [.. await LookInNamedDocumentsAsync(request, found, names)];
        var contenders = Score(candidates, request, query, names);

        var places = settings.PlaceWeight > 0 ? await PlaceSearch.FindAsync(request, contenders, find) : [];
        if (places.Count > 0)
        {
            var inPlaces = places.SelectMany(place => place.Candidates);
            contenders = Score(candidates.Union<Candidate>(inPlaces, ReferenceEqualityComparer.Instance), request, query, names);
            PlaceSignal.Add(contenders, places, settings.PlaceWeight);
        }

        RepeatSignal.Add(contenders, settings.RepeatPenalty);
        return contenders;
    }

    private List<Contender> Score(IEnumerable<Candidate> candidates, FindRequest request, QueryWords query, DocumentNames names)
    {
        List<Contender> contenders = [.. candidates.Select(candidate => new Contender(candidate))];
        KeywordSignal.Add(contenders, query);
        VectorSignal.Add(contenders, request.Model, settings.VectorWeight);
        RerankerSignal.Add(contenders);
        NameSignal.Add(contenders, names, settings.NameWeight);
        HeadingSignal.Add(contenders, query, names, settings.HeadingWeight);
        TableSignal.Add(contenders, query, settings.TableWeight);
        LengthSignal.Add(contenders, settings.LengthPenalty);
        PhraseSignal.Add(contenders, query, names, settings.PhraseWeight);
        return contenders;
    }

    /// <summary>Searches again inside the documents that the query names, for the rest of the query.</summary>
    /// <remarks>In "Acme's 2022 revenue", the first two words choose the file. Inside it they would only favour the pages that say "Acme" most often.</remarks>
    private async Task<IEnumerable<Candidate>> LookInNamedDocumentsAsync(FindRequest request, FindResponse found, DocumentNames names)
    {
        if (names.Named.Count == 0 || names.RestOfQuery() is not { } rest)
        {
            return found.Candidates;
        }

        FindRequest narrowed = new(request) { Text = rest, Filter = request.Filter.Within(names.Named) };
        var inside = (await find(narrowed)).Candidates;
        foreach (var candidate in inside)
        {
            // Every chunk has its document's name in its context, so this puts both searches' scores on one scale.
            candidate.KeywordScore += (float)names.KeywordWorth(candidate.Document);
        }

        // Each document's chunks come from one search alone, so a replacement between the two cannot mix versions.
        return found.Candidates.Where(candidate => !names.Named.Contains(candidate.Document)).Concat(inside);
    }
}
