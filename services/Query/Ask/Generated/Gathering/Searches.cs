using FabricRag.Contracts;
using FabricRag.Query.Ask.Generated.Checks;
using FabricRag.Query.Search;

namespace FabricRag.Query.Ask.Generated.Gathering;

/// <summary>
/// Finds the hits for a question: by one search, or by a few that the model plans, in at most two rounds.
/// </summary>
internal sealed class Searches(Searcher searcher)
{
    private const int DefaultTop = 5;

    // The first search is wide, to show the model which documents there are to choose from.
    private const int SurveyTop = 30;
    private const int SurveyDocuments = 4;
    private const int SurveyHitsForEach = 3;

    // A search is weak when none of its best hits has this share of its words or, by the embedded model, this cosine.
    private const double Enough = 0.5;
    private const int HitsJudged = 3;

    public static (DocumentId, int, string) KeyOf(Hit hit) => (DocumentId.Of(hit), hit.Chunk.Ordinal, hit.Chunk.Text);

    /// <summary>
    /// Best first, and taken from each search in turn, so that a tight budget leaves none of them out.
    /// </summary>
    public async Task<List<Hit>> RunAsync(Inquiry inquiry, CancellationToken cancellationToken)
    {
        var request = inquiry.Request;
        var needsSeveral = Cues.NeedsSeveralSearches(request.Question);
        if (!needsSeveral && inquiry.History.Count == 0)
        {
            return [.. (await SearchAsync(inquiry, new(request.Question, null), request.Top, cancellationToken)).Hits];
        }

        var surveyTop = Math.Max(request.Top, SurveyTop);
        var survey = (await SearchAsync(inquiry, new(inquiry.QueryInContext, null), surveyTop, cancellationToken)).Hits;
        if (survey.Count == 0 && inquiry.History.Count == 0)
        {
            return [];
        }

        if (needsSeveral)
        {
            await inquiry.StepAsync(StepKind.Plan, "Planning the searches");
        }

        var plan = await Plan.AskAsync(inquiry, survey, failed: null, cancellationToken);
        if (!needsSeveral && plan.Count <= 1)
        {
            // A plain follow-up, which the model has restated.
            return plan is [var only]
                ? [.. (await SearchAsync(inquiry, only, request.Top, cancellationToken)).Hits]
                : [.. survey.Take(request.Top > 0 ? request.Top : DefaultTop)];
        }

        if (plan.Count == 0)
        {
            await inquiry.StepAsync(StepKind.Search, "The plan could not be read: searching for the question as it is");
        }

        var found = await RunPlanAsync(inquiry, plan, survey, cancellationToken);
        var hits = InTurn([.. found, AcrossDocuments(survey, request.Top)]).DistinctBy(KeyOf);
        return [.. request.Top > 0 ? hits.Take(Math.Max(request.Top, plan.Count)) : hits];
    }

    private static IEnumerable<T> InTurn<T>(IEnumerable<IEnumerable<T>> lists) =>
        lists.SelectMany(list => list.Index()).OrderBy(entry => entry.Index).Select(entry => entry.Item);

    // What is compared is often in documents of its own, and the best-matching one must not crowd out the others.
    private static IEnumerable<Hit> AcrossDocuments(IReadOnlyList<Hit> hits, int top)
    {
        var documents = hits.GroupBy(DocumentId.Of)
            .Take(SurveyDocuments)
            .Select(document => document.Take(SurveyHitsForEach));
        return InTurn(documents).Concat(hits.Take(Math.Max(top, 2 * DefaultTop)));
    }

    private static bool IsWeak(string query, SearchResult found) => !found.Hits.Take(HitsJudged).Any(hit =>
    {
        var language = Passage.LanguageOf(hit.Chunk);
        var asked = Wording.TermsOf(query, language);
        var shared = asked.Intersect(Wording.TermsOf($"{hit.Chunk.Context}\n{hit.Chunk.Text}", language)).Count();
        var isClose = found.Model is { Remote: false } && hit.HasDistance && 1 - hit.Distance >= Enough;
        return isClose || shared >= Enough * asked.Count;
    });

    /// <summary>The hits of each search, with those of the weak ones last.</summary>
    private async Task<List<IReadOnlyList<Hit>>> RunPlanAsync(
        Inquiry inquiry, List<PlannedSearch> plan, IReadOnlyList<Hit> survey, CancellationToken cancellationToken)
    {
        var results = await RunTogetherAsync(inquiry, plan, cancellationToken);
        var failed = results.Where(result => result.IsWeak).Select(result => result.Query).ToList();
        if (failed.Count > 0)
        {
            await inquiry.StepAsync(StepKind.Plan, "Planning again for what found little");
            var second = await Plan.AskAsync(inquiry, survey, failed, cancellationToken);
            results.AddRange(await RunTogetherAsync(inquiry, second.Except(plan), cancellationToken));
        }

        return [.. results.OrderBy(result => result.IsWeak).Select(result => result.Hits)];
    }

    private async Task<List<(string Query, IReadOnlyList<Hit> Hits, bool IsWeak)>> RunTogetherAsync(
        Inquiry inquiry, IEnumerable<PlannedSearch> searches, CancellationToken cancellationToken) =>
    [
        .. await Task.WhenAll(searches.Select(async search =>
        {
            var place = search.Document is null ? "" : $" in {search.Document}";
            await inquiry.StepAsync(StepKind.Search, $"Searching for “{search.Query}”{place}");
            var found = await SearchAsync(inquiry, search, inquiry.Request.Top, cancellationToken);
            return (search.Query, found.Hits, IsWeak(search.Query, found));
        })),
    ];

    private async Task<SearchResult> SearchAsync(
        Inquiry inquiry, PlannedSearch search, int top, CancellationToken cancellationToken)
    {
        var request = inquiry.Request.ToSearch(search.Query);
        request.Top = top;
        if (search.Document is { } document)
        {
            request.Filter = request.Filter.Within(document);
        }

        var found = await searcher.RetrieveAsync(request, inquiry.Caller, cancellationToken);
        inquiry.Warn(found.Warnings);
        return found;
    }
}
