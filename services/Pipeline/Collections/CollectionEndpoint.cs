using FabricRag.Pipeline.Conversations;
using FabricRag.Pipeline.Listing;
using FabricRag.Pipeline.Suggestions;
using FabricRag.ServiceDefaults.Access;
using Grpc.Core;

namespace FabricRag.Pipeline.Collections;

internal sealed class CollectionEndpoint(
    CollectionDirectory directory,
    CollectionManager collections,
    FacetCounter facets,
    QuestionSuggester suggester,
    Reindexer reindexer) : CollectionService.CollectionServiceBase
{
    public override async Task<ListCollectionsResponse> ListCollections(ListCollectionsRequest request, ServerCallContext context) =>
        new() { Collections = { await directory.ListAsync(Caller.Of(context), context.CancellationToken) } };

    public override Task<Collection> CreateCollection(CreateCollectionRequest request, ServerCallContext context) =>
        directory.CreateAsync(request, Caller.Of(context), context.CancellationToken);

    public override Task<Collection> UpdateCollection(UpdateCollectionRequest request, ServerCallContext context) =>
        directory.UpdateAsync(request, Caller.Of(context), context.CancellationToken);

    public override async Task<CollectionOverview> GetOverview(GetOverviewRequest request, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var name = caller.Readable(request.Collection);
        return new()
        {
            Collection = await directory.GetAsync(name, caller, context.CancellationToken),
            Facets = await facets.CountAsync(name, filter: null, caller.Viewer, context.CancellationToken),
        };
    }

    public override async Task<SuggestQuestionsResponse> SuggestQuestions(
        SuggestQuestionsRequest request, ServerCallContext context)
    {
        var credentials = AskRelay.CredentialsOf(context);
        var questions = await suggester.SuggestAsync(request, Caller.Of(context), credentials, context.CancellationToken);
        return new() { Questions = { questions } };
    }

    public override async Task<DeleteCollectionResponse> DeleteCollection(DeleteCollectionRequest request, ServerCallContext context)
    {
        if (request.Collection.Length == 0)
        {
            throw DomainErrors.InvalidArgument("collection", "Name the collection to delete.");
        }

        await collections.DeleteAsync(Caller.Of(context).Writable(request.Collection), context.CancellationToken);
        return new();
    }

    public override async Task Reindex(ReindexRequest request, IServerStreamWriter<ReindexResponse> responseStream, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        var jobs = await reindexer.ReindexAsync(caller.Writable(request.Collection), context.CancellationToken);
        foreach (var ids in jobs.Where(job => job.IsVisibleTo(caller)).Select(job => job.Id).Chunk(Paging.MaxItems))
        {
            await responseStream.WriteAsync(new() { JobIds = { ids } }, context.CancellationToken);
        }
    }
}
