using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;

namespace FabricRag.Web.Rest;

/// <summary>The calls on many documents. They are not under /documents, where any path is a document's name.</summary>
internal static class ListingRoutes
{
    public static void MapListings(this RouteGroupBuilder collection)
    {
        var routes = collection.MapGroup("").WithTags("Documents");
        routes.MapGet("/facets", FacetsAsync).WithName("getFacets")
            .WithSummary("Counts documents by folder, tag, kind and metadata key.").WithDescription(FilterQuery.Help);
        routes.MapPost("/bulk/update", UpdateAsync).WithName("updateDocuments")
            .WithSummary("Makes the same changes to many documents.");
        routes.MapPost("/bulk/delete", DeleteAsync).WithName("deleteDocuments").WithSummary("Removes many documents.");
        routes.MapGet("/skipped", SkippedAsync).WithName("listSkippedUploads")
            .WithSummary("Lists the uploads that were skipped as unreadable.");
        routes.MapPost("/skipped/dismiss", DismissAsync).WithName("dismissSkippedUploads")
            .WithSummary("Takes skipped uploads off that list.");
    }

    private static async Task<FacetsJson> FacetsAsync(
        FabricRagClient client, string collection, [AsParameters] FilterQuery filter, CancellationToken cancellationToken) =>
        FacetsJson.From(await client.Documents.GetFacetsAsync(collection, filter.ToFilter(), cancellationToken));

    private static Task<Accepted<OutcomeListJson>> UpdateAsync(
        FabricRagClient client, string collection, BulkUpdateJson request, CancellationToken cancellationToken) =>
        QueuedAsync(client.Documents.UpdateManyAsync(request.ToRequest(collection), cancellationToken));

    private static Task<Accepted<OutcomeListJson>> DeleteAsync(
        FabricRagClient client, string collection, BulkDeleteJson request, CancellationToken cancellationToken) =>
        QueuedAsync(client.Documents.DeleteManyAsync(
            new() { Collection = collection, Selection = request.Selection?.ToSelection() }, cancellationToken));

    private static async Task<SkippedListJson> SkippedAsync(
        FabricRagClient client, string collection, CancellationToken cancellationToken) =>
        new(await client.Documents.ListSkippedAsync(collection, cancellationToken).Select(JobJson.From).ToListAsync(cancellationToken));

    private static async Task<DismissedJson> DismissAsync(
        FabricRagClient client, string collection, DismissJson request, CancellationToken cancellationToken) =>
        new(await client.Documents.DismissSkippedAsync(collection, RestJson.Items(request.JobIds, "job_ids"), cancellationToken));

    private static async Task<Accepted<OutcomeListJson>> QueuedAsync(IAsyncEnumerable<DocumentOutcome> outcomes) =>
        TypedResults.Accepted((string?)null, new OutcomeListJson(await outcomes.Select(OutcomeJson.From).ToListAsync()));
}
