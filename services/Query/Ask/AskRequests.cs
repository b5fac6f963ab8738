using FabricRag.Contracts;
using FabricRag.Query.Search;

namespace FabricRag.Query.Ask;

internal static class AskRequests
{
    public const int LongestQuestion = 4000;

    // All sources travel in one message.
    private const int MostSources = 100;

    /// <summary>Refuses a bad request before any model is paid for it.</summary>
    public static void Check(this AskRequest request)
    {
        if (string.IsNullOrWhiteSpace(request.Question))
        {
            throw DomainErrors.InvalidArgument("question", "The question is empty.");
        }

        if (request.Question.Length > LongestQuestion)
        {
            throw DomainErrors.InvalidArgument("question", $"A question has at most {LongestQuestion} characters.");
        }

        if (request.Top is < 0 or > MostSources)
        {
            throw DomainErrors.InvalidArgument("top", $"An answer draws on 1 to {MostSources} sources.");
        }

        SearchChecks.Check(request.ToSearch(request.Question));
    }

    public static SearchRequest ToSearch(this AskRequest request, string query) => new()
    {
        Collection = request.Collection,
        Collections = { request.Collections },
        Query = query,
        Filter = request.Filter,
        Top = request.Top,
        Mode = request.Mode,
        Ranking = request.Ranking,
    };
}
