using System.ComponentModel;
using FabricRag.Client;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;

namespace FabricRag.Web.Rest;

internal static class CollectionRoutes
{
    public static void MapCollections(this RouteGroupBuilder api)
    {
        var routes = api.MapGroup("/collections").WithTags("Collections");
        routes.MapGet("", ListAsync).WithName("listCollections").WithSummary("Lists the collections that the caller may read.");
        routes.MapPost("", CreateAsync).WithName("createCollection")
            .WithSummary("Makes an empty collection, or gives the one that has this name already.");
        routes.MapPatch("/{collection}", UpdateAsync).WithName("updateCollection")
            .WithSummary("Changes a collection's display name, or whether it collects feedback.");
        routes.MapGet("/{collection}/overview", OverviewAsync).WithName("getOverview").WithSummary("Sums up a collection.");
        routes.MapGet("/{collection}/suggestions", SuggestAsync).WithName("suggestQuestions")
            .WithSummary("Gives questions that a collection can answer.");
        routes.MapDelete("/{collection}", DeleteAsync).WithName("deleteCollection").WithSummary("Removes a collection with its documents, originals and jobs.");
    }

    public static async Task<CollectionListJson> ListAsync(FabricRagClient client, CancellationToken cancellationToken) =>
        new([.. (await client.Collections.ListAsync(cancellationToken)).Select(CollectionJson.From)]);

    private static async Task<CollectionJson> CreateAsync(
        FabricRagClient client, NewCollectionJson request, CancellationToken cancellationToken) =>
        CollectionJson.From(await client.Collections.CreateAsync(
            new() { Name = request.Collection ?? "", DisplayName = request.DisplayName ?? "" }, cancellationToken));

    private static async Task<CollectionJson> UpdateAsync(
        FabricRagClient client, string collection, CollectionChangeJson change, CancellationToken cancellationToken) =>
        CollectionJson.From(await client.Collections.UpdateAsync(change.ToRequest(collection), cancellationToken));

    private static async Task<OverviewJson> OverviewAsync(FabricRagClient client, string collection, CancellationToken cancellationToken)
    {
        var overview = await client.Collections.GetOverviewAsync(collection, cancellationToken);
        return new(CollectionJson.From(overview.Collection), FacetsJson.From(overview.Facets));
    }

    private static async Task<SuggestionListJson> SuggestAsync(
        FabricRagClient client,
        string collection,
        [Description("Up to 10. The default is 4.")] int? count,
        CancellationToken cancellationToken)
    {
        var questions = await client.Collections.SuggestQuestionsAsync(collection, count ?? 0, cancellationToken);
        return new([.. questions.Select(suggested => new SuggestionJson(suggested.Question, suggested.Document))]);
    }

    private static async Task<NoContent> DeleteAsync(FabricRagClient client, string collection, CancellationToken cancellationToken)
    {
        await client.Collections.DeleteAsync(collection, cancellationToken);
        return TypedResults.NoContent();
    }
}
