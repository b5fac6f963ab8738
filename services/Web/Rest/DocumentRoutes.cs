using System.ComponentModel;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

internal static class DocumentRoutes
{
    public static void MapDocuments(this RouteGroupBuilder collection)
    {
        var routes = collection.MapGroup("/documents").WithTags("Documents");
        routes.MapGet("", ListAsync).WithName("listDocuments").WithSummary("Lists a collection's documents, filtered and sorted.")
            .WithDescription(FilterQuery.Help);
        routes.MapGet($"/{DocumentPath.Template}", GetAsync).WithName("getDocument").WithSummary("Describes one document.");
        routes.MapPatch($"/{DocumentPath.Template}", UpdateAsync).WithName("updateDocument").WithSummary("Changes a document's tags, metadata, readers or source URL.");
        routes.MapDelete($"/{DocumentPath.Template}", DeleteAsync).WithName("deleteDocument").WithSummary("Removes a document. It is gone when the job succeeds.");
    }

    private static async Task<DocumentListJson> ListAsync(
        FabricRagClient client,
        string collection,
        [AsParameters] PageQuery page,
        [AsParameters] FilterQuery filter,
        [Description("name, update_time, create_time or size.")] string? order,
        bool? descending,
        [Description("How many documents to pass over first.")] int? skip,
        [FromQuery(Name = "with_total")] bool? withTotal,
        CancellationToken cancellationToken)
    {
        var request = new ListDocumentsRequest
        {
            Collection = collection,
            PageSize = page.Size ?? 0,
            PageToken = page.Token ?? "",
            Filter = filter.ToFilter(),
            Order = order is null ? default : FilterQuery.Choose<DocumentOrder>("order", order),
            Descending = descending ?? false,
            Skip = skip ?? 0,
            WithTotal = withTotal ?? false,
        };
        return DocumentListJson.From(await client.Documents.ListPageAsync(request, cancellationToken), request.WithTotal);
    }

    private static async Task<DocumentJson> GetAsync(FabricRagClient client, string collection, string name, CancellationToken cancellationToken) =>
        DocumentJson.From(await client.Documents.GetAsync(collection, name, cancellationToken));

    private static async Task<Accepted<JobJson>> UpdateAsync(
        FabricRagClient client, string collection, string name, DocumentChangeJson change, CancellationToken cancellationToken) =>
        Queued(await client.Documents.UpdateAsync(change.ToRequest(collection, name), cancellationToken));

    private static async Task<Accepted<JobJson>> DeleteAsync(FabricRagClient client, string collection, string name, CancellationToken cancellationToken) =>
        Queued(await client.Documents.DeleteAsync(collection, name, cancellationToken));

    private static Accepted<JobJson> Queued(Job job) => TypedResults.Accepted(JobRoutes.PathOf(job), JobJson.From(job));
}
