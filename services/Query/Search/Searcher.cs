using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Calls;
using FabricRag.ServiceDefaults.Telemetry;
using Microsoft.Extensions.Options;

namespace FabricRag.Query.Search;

/// <summary>Embeds a query, has the index find candidates, and ranks them.</summary>
internal sealed class Searcher(
    Stage<EmbedderService.EmbedderServiceClient> embedder, Stage<IndexerService.IndexerServiceClient> indexer, IOptions<SearchSettings> settings, StageMeter meter,
    Reranker reranker)
{
    private const int DefaultTop = 5;
    private const int FewestCandidates = 50;

    public async Task<SearchResponse> SearchAsync(SearchRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var found = await RetrieveAsync(request, caller, cancellationToken);
        return new() { Hits = { found.Hits }, Warnings = { found.Warnings } };
    }

    public async Task<SearchResult> RetrieveAsync(SearchRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var collections = caller.CollectionsOf(request);
        var (filter, condition) = SearchChecks.Check(request);
        using var run = meter.Start("search");

        var top = request.Top == 0 ? DefaultTop : request.Top;
        FindRequest find = new()
        {
            Collection = collections[0],
            OtherCollections = { collections.Skip(1) },
            Text = request.Mode == SearchMode.Vector ? "" : request.Query,
            Count = Math.Max(top, FewestCandidates),
            Filter = filter,
            Condition = condition,
            Viewer = caller.Viewer,
            CorrectSpelling = IsDefaultRanking(request),
        };
        if (request.Mode != SearchMode.Keyword)
        {
            EmbedRequest embed = new() { Texts = { request.Query }, Side = EmbeddingSide.Query, Interactive = true };
            var embedded = await embedder.CallAsync(CallKind.Interactive, (client, options) => client.EmbedAsync(embed, options).ResponseAsync, cancellationToken);
            (find.Vector, find.Model) = (embedded.Vectors[0], embedded.Model);
        }

        var found = await FindAsync(find, cancellationToken);
        var contenders = await ScoreAsync(request, find, found, cancellationToken);
        var warnings = IsDefaultRanking(request) ? await reranker.RerankAsync(request.Query, contenders, cancellationToken) : [];
        List<Hit> hits = [.. Contender.Order(contenders).Take(top).Select(contender => contender.ToHit(find.Collection, request.Explain))];

        run.Complete(hits.Count);
        return new(hits, found.Words, found.ChunkCount, find.Model, find.Vector) { Warnings = warnings };
    }

    private static bool IsDefaultRanking(SearchRequest request) => request is { Mode: SearchMode.Unspecified or SearchMode.Hybrid, Ranking: Ranking.Unspecified };

    private async Task<List<Contender>> ScoreAsync(SearchRequest request, FindRequest find, FindResponse found, CancellationToken cancellationToken)
    {
        var query = new QueryWords(request.Query, found);
        if (IsDefaultRanking(request))
        {
            return await new HybridRanking(settings.Value, narrowed => FindAsync(narrowed, cancellationToken)).RankAsync(find, found, query);
        }

        List<Contender> contenders = [.. found.Candidates.Select(candidate => new Contender(candidate))];
        switch (request.Mode)
        {
            case SearchMode.Keyword:
                PlainRanking.ByKeywords(contenders, query);
                break;
            case SearchMode.Vector:
                PlainRanking.ByVector(contenders);
                break;
            default:
                PlainRanking.ByReciprocalRank(contenders, find.Count);
                break;
        }

        return contenders;
    }

    private Task<FindResponse> FindAsync(FindRequest request, CancellationToken cancellationToken) =>
        indexer.CallAsync(CallKind.Interactive, (client, options) => client.FindAsync(request, options).ResponseAsync, cancellationToken);
}
