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
        routes.MapGet("", ListAsync).WithName("listDocuments").WithSummary("Lists a collection's documents by name.");
        routes.MapGet($"/{DocumentPath.Template}", GetAsync).WithName("getDocument").WithSummary("Describes one document.");
        routes.MapPatch($"/{DocumentPath.Template}", UpdateAsync).WithName("updateDocument").WithSummary("Changes a document's tags, metadata, readers or source URL.");
        routes.MapDelete($"/{DocumentPath.Template}", DeleteAsync).WithName("deleteDocument").WithSummary("Removes a document. It is gone when the job succeeds.");
    }

    private static async Task<DocumentListJson> ListAsync(
        FabricRagClient client,
        string collection,
        [FromQuery(Name = "page_size")] int? pageSize,
        [FromQuery(Name = "page_token")] string? pageToken,
        CancellationToken cancellationToken) =>
        DocumentListJson.From(await client.Documents.ListPageAsync(
            new() { Collection = collection, PageSize = pageSize ?? 0, PageToken = pageToken ?? "" }, cancellationToken));

    private static async Task<DocumentJson> GetAsync(FabricRagClient client, string collection, string name, CancellationToken cancellationToken) =>
        DocumentJson.From(await client.Documents.GetAsync(collection, name, cancellationToken));

    private static async Task<Accepted<JobJson>> UpdateAsync(
        FabricRagClient client, string collection, string name, DocumentChangeJson change, CancellationToken cancellationToken) =>
        Queued(await client.Documents.UpdateAsync(change.ToRequest(collection, name), cancellationToken));

    private static async Task<Accepted<JobJson>> DeleteAsync(FabricRagClient client, string collection, string name, CancellationToken cancellationToken) =>
        Queued(await client.Documents.DeleteAsync(collection, name, cancellationToken));

    private static Accepted<JobJson> Queued(Job job) => TypedResults.Accepted(JobRoutes.PathOf(job), JobJson.From(job));
}
