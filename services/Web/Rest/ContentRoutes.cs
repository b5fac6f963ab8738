using System.ComponentModel;
using System.Net.Mime;
using FabricRag.Client;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;

namespace FabricRag.Web.Rest;

internal static class ContentRoutes
{
    public static void MapContent(this RouteGroupBuilder collection)
    {
        var routes = collection.MapGroup("").WithTags("Content");
        routes.MapGet($"/originals/{DocumentPath.Template}", Download).WithName("downloadOriginal").WithSummary("Sends back the file as it was uploaded.")
            .Produces<Stream>(contentType: MediaTypeNames.Application.Octet);
        routes.MapGet($"/pages/{{page:int}}/{DocumentPath.Template}", RenderAsync).WithName("renderPage").WithSummary("Draws one page of a PDF or an image.")
            .Produces<Stream>(contentType: MediaTypeNames.Image.Png);
        routes.MapGet($"/words/{{page:int}}/{DocumentPath.Template}", ReadPageTextAsync).WithName("readPageText")
            .WithSummary("Gives the words of one page of a PDF or an image, each with its box.");
    }

    /// <summary>A file to save and never to show, so that an HTML or SVG original cannot run on our origin.</summary>
    public static PushStreamHttpResult Attachment(HttpResponse response, string name, Func<Stream, Task> write)
    {
        response.Headers.ContentSecurityPolicy = "default-src 'none'; sandbox";
        return TypedResults.Stream(write, MediaTypeNames.Application.Octet, name[(name.LastIndexOf('/') + 1)..]);
    }

    private static PushStreamHttpResult Download(FabricRagClient client, HttpResponse response, string collection, string name, CancellationToken cancellationToken) =>
        Attachment(response, name, body => client.Documents.DownloadAsync(collection, name, body, cancellationToken));

    private static async Task<PageTextJson> ReadPageTextAsync(
        FabricRagClient client, string collection, string name, int page, CancellationToken cancellationToken)
    {
        var lines = client.Documents.ReadPageTextAsync(collection, name, page, cancellationToken);
        return new(await lines.Select(PrintedLineJson.From).ToListAsync(cancellationToken));
    }

    private static async Task<FileContentHttpResult> RenderAsync(
        FabricRagClient client,
        string collection,
        string name,
        int page,
        [Description("In pixels, up to 3,000. The default is 1,200.")] int? width,
        CancellationToken cancellationToken) =>
        TypedResults.Bytes(
            await client.Documents.RenderPageAsync(new() { Collection = collection, Name = name, Page = page, Width = width ?? 0 }, cancellationToken),
            MediaTypeNames.Image.Png);
}
