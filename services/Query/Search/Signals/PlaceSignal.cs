using FabricRag.Query.Search.Places;

namespace FabricRag.Query.Search.Signals;

/// <summary>A query that names a page, a figure or a section asks for that place, whatever words it has.</summary>
internal static class PlaceSignal
{
    public static void Add(List<Contender> contenders, List<FoundPlace> places, double weight)
    {
        HashSet<Contender> raised = [];
        foreach (var (place, candidates) in places.OrderByDescending(found => found.Place.Certainty))
        {
            // The second chunk gets half and the third a third, so that a long section leaves room for other hits.
            var inPlace = candidates.ToHashSet(ReferenceEqualityComparer.Instance);
            var ranked = Contender.Order(contenders.Where(contender => inPlace.Contains(contender.Candidate))).ToList();
            foreach (var (rank, contender) in ranked.Index().Where(item => raised.Add(item.Item)))
            {
                contender.Add("place", weight * place.Certainty / (rank + 1), () => $"{place.Description}");
            }
        }
    }
}
