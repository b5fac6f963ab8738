using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Web.Http;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

internal static class UploadRoutes
{
    private const string Help =
        "The collection is made if need be, and the same name replaces the document. `tag` is a label that a search can filter on, and `reader` " +
        "is who may see the document, as user:ID or group:ID; both may be repeated, as may `meta`, which is KEY=VALUE. " +
        "`source_url` is the address that its citations link to. " +
        "With `row_template`, such as {Title}: {Body}, each row of a table is indexed as one item. " +
        "With `keep_settings`, a document that is replaced keeps the tags, metadata, chunking and row template that are not given. " +
        "With `bulk`, the file is one of many that are sent one by one, and does not go ahead of other bulk work. " +
        "With `wait`, the reply comes when the job has ended.";

    public static void MapUploads(this RouteGroupBuilder collection, long mostBytes)
    {
        var routes = collection.MapGroup("/documents").WithTags("Documents").WithMetadata(new RequestSizeLimitAttribute(mostBytes));
        routes.MapPut($"/{DocumentPath.Template}", PutAsync).WithName("uploadDocument").WithSummary("Stores the request's body as a document.")
            .WithDescription(Help)
            .AddOpenApiOperationTransformer(BinaryBody.DescribeAsync);
        routes.MapPost("", PostAsync).WithName("uploadDocuments").WithSummary("Stores each file of a form as a document, under its file name. A ZIP file is opened.")
            .WithDescription(Help)
            .DisableAntiforgery();
    }

    private static async Task<Results<Ok<UploadJson>, Accepted<UploadJson>>> PutAsync(
        FabricRagClient client, HttpContext context, string name, [AsParameters] UploadOptions options, CancellationToken cancellationToken)
    {
        // Before the body is read: it takes up disk here.
        Caller.Of(context).Writable(options.Collection);
        await using var body = await SpooledBody.ReadAsync(context.Request.Body, cancellationToken);

        var file = new DocumentFile(name, body.OpenAsync) { Settings = options.Settings };
        var reply = (await UploadAsync(client, options, [file], cancellationToken)).Single();
        if (reply.ResultCase == UploadResponse.ResultOneofCase.Error)
        {
            throw DomainErrors.InvalidArgument("name", reply.Error);
        }

        await WaitAsync(client, options, [reply], cancellationToken);
        return reply.Job?.HasEnded() == false
            ? TypedResults.Accepted(JobRoutes.PathOf(reply.Job), UploadJson.From(reply))
            : TypedResults.Ok(UploadJson.From(reply));
    }

    private static async Task<UploadListJson> PostAsync(
        FabricRagClient client,
        HttpContext context,
        IConfiguration settings,
        IFormFileCollection files,
        [AsParameters] UploadOptions options,
        CancellationToken cancellationToken)
    {
        if (files.Count == 0)
        {
            throw DomainErrors.InvalidArgument("files", "The form holds no file.");
        }

        // Before an archive is opened: it takes up disk here.
        Caller.Of(context).Writable(options.Collection);
        using var archives = new ZipFiles(ArchiveLimits.From(name => settings[name]));
        List<ArchiveContent> contents = [];
        foreach (var file in files)
        {
            var upload = new DocumentFile(file.FileName, _ => new(file.OpenReadStream())) { Settings = options.Settings };
            contents.Add(await archives.OpenAsync(upload, cancellationToken));
        }

        var uploads = contents.SelectMany(content => content.Files);
        var replies = await UploadAsync(client, options, uploads, cancellationToken);
        await WaitAsync(client, options, replies, cancellationToken);
        return new([.. replies.Select(UploadJson.From), .. contents.SelectMany(content => content.Settled).Select(UploadJson.From)]);
    }

    private static async Task<List<UploadResponse>> UploadAsync(
        FabricRagClient client, UploadOptions options, IEnumerable<DocumentFile> files, CancellationToken cancellationToken)
    {
        List<DocumentFile> uploads = [];
        foreach (var file in files)
        {
            var settings = options.KeepSettings == true
                ? await KeptSettings.AddToAsync(file, client, options.Collection, cancellationToken)
                : file.Settings;
            uploads.Add(new(file.Name, file.OpenAsync) { Settings = settings, Sha256 = file.Sha256, Bulk = options.Bulk == true });
        }

        return await client.Documents.UploadAsync(options.Collection, uploads, cancellationToken).ToListAsync(cancellationToken);
    }

    private static async Task WaitAsync(FabricRagClient client, UploadOptions options, List<UploadResponse> replies, CancellationToken cancellationToken)
    {
        if (options.Wait == true)
        {
            var byJob = replies.Where(reply => reply.Job is not null).ToLookup(reply => reply.Job.Id);
            await foreach (var job in client.Jobs.WatchAsync(byJob.Select(group => group.Key), cancellationToken))
            {
                foreach (var reply in byJob[job.Id])
                {
                    reply.Job = job;
                }
            }
        }
    }

    private sealed record UploadOptions(
        string Collection,
        [FromQuery(Name = "tag")] string[]? Tags,
        [FromQuery(Name = "meta")] string[]? Metadata,
        [FromQuery(Name = "reader")] string[]? Readers,
        [FromQuery(Name = "source_url")] string? SourceUrl,
        [FromQuery(Name = "row_template")] string? RowTemplate,
        [FromQuery(Name = "keep_settings")] bool? KeepSettings,
        [FromQuery(Name = "bulk")] bool? Bulk,
        [FromQuery(Name = "wait")] bool? Wait)
    {
        internal DocumentSettings Settings => new()
        {
            Tags = { Tags ?? [] },
            Metadata = { MetadataItems.Parse(Metadata) ?? throw DomainErrors.InvalidArgument("meta", "meta takes KEY=VALUE, and each key once.") },
            Readers = { Readers ?? [] },
            SourceUrl = SourceUrl ?? "",
            RowTemplate = RowTemplate ?? "",
        };
    }
}
