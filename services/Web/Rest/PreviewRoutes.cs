using System.ComponentModel;
using FabricRag.Client;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Web.Http;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

/// <summary>The first rows of a table, and of a table job's result.</summary>
internal static class PreviewRoutes
{
    public static void MapPreviews(this RouteGroupBuilder api, long mostBytes)
    {
        api.MapPost("/collections/{collection}/table-preview", OfTableAsync).WithTags("Content").WithName("previewTable")
            .WithSummary("Shows the columns and first rows of the table in the request's body, and stores nothing.")
            .WithMetadata(new RequestSizeLimitAttribute(mostBytes))
            .AddOpenApiOperationTransformer(BinaryBody.DescribeAsync);
        api.MapGet("/jobs/{id}/preview", OfResultAsync).WithTags("Jobs").WithName("previewResult")
            .WithSummary("Shows the first rows that have their result, also while the job runs.");
    }

    private static async Task<TablePreviewJson> OfTableAsync(
        FabricRagClient client,
        HttpContext context,
        string collection,
        [Description("The file's name.")][FromQuery(Name = "name")] string fileName,
        string? sheet,
        [Description("Up to 100. The default is 10.")] int? rows,
        CancellationToken cancellationToken)
    {
        // Before the body is read: it takes up disk here.
        Caller.Of(context).Writable(collection);
        await using var body = await SpooledBody.ReadAsync(context.Request.Body, cancellationToken);
        return TablePreviewJson.From(await client.Tables.PreviewAsync(
            new(fileName, body.OpenAsync), new() { Collection = collection, Sheet = sheet ?? "", Rows = rows ?? 0 }, cancellationToken));
    }

    private static async Task<TablePreviewJson> OfResultAsync(
        FabricRagClient client,
        string id,
        [Description("Up to 100. The default is 10.")] int? rows,
        [Description("Only rows whose number is above this.")][FromQuery(Name = "after_row")] long? afterRow,
        CancellationToken cancellationToken) =>
        TablePreviewJson.From(await client.Tables.PreviewResultAsync(
            new() { JobId = id, Rows = rows ?? 0, AfterRow = afterRow ?? 0 }, cancellationToken));
}
