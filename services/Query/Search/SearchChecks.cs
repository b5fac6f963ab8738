using FabricRag.Contracts;

namespace FabricRag.Query.Search;

internal static class SearchChecks
{
    private const int MostHits = 1_000;
    private const int LongestQuery = 10_000;

    /// <summary>Gives the request's filter, parsed.</summary>
    public static IndexFilter Check(SearchRequest request)
    {
        var (field, problem) = request switch
        {
            _ when string.IsNullOrWhiteSpace(request.Query) => ("query", "The query is empty."),
            { Query.Length: > LongestQuery } => ("query", $"A query has at most {LongestQuery} characters."),
            { Top: < 0 or > MostHits } => ("top", $"Ask for 1 to {MostHits} hits."),
            _ when !Enum.IsDefined(request.Mode) => ("mode", "The mode must be hybrid, keyword or vector."),
            _ when !Enum.IsDefined(request.Ranking) => ("ranking", "This version of FabricRag does not know that ranking."),
            _ => ("", null),
        };

        if (problem is not null)
        {
            throw DomainErrors.InvalidArgument(field, problem);
        }

        return IndexFilter.Of(request.Filter);
    }
}
