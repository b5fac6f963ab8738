using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.Options;
using Microsoft.OpenApi;

namespace FabricRag.Web.Rest;

internal static class RestExtensions
{
    public const string Prefix = "/api/v1";

    public static void AddRest(this IServiceCollection services)
    {
        services.ConfigureHttpJsonOptions(json => RestJson.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);
        services.Configure<FormOptions>(form => form.MultipartBodyLengthLimit = long.MaxValue);
        services.AddOpenApi(options =>
        {
            options.CreateSchemaReferenceId = type => OpenApiOptions.CreateDefaultSchemaReferenceId(type)?.Replace("Json", "", StringComparison.Ordinal);
            options.AddOperationTransformer((operation, _, _) => DescribeErrors(operation.Responses!));
            options.AddDocumentTransformer((document, _, _) => Describe(document));
        });
    }

    public static void MapRest(this WebApplication app)
    {
        var mostBytes = (long)app.Services.GetRequiredService<IOptions<WebSettings>>().Value.MaxUploadMegabytes << 20;
        var api = app.MapGroup(Prefix).AddEndpointFilter(NoStore)
            .WithMetadata(new ProducesResponseTypeMetadata(StatusCodes.Status400BadRequest, typeof(ProblemJson), [ProblemJson.MediaType]));
        var collection = api.MapGroup("/collections/{collection}");

        app.Use(DocumentPath.DecodeAsync);
        api.MapCollections();
        collection.MapQueries();
        collection.MapUploads(mostBytes);
        collection.MapDocuments();
        collection.MapListings();
        collection.MapContent();
        collection.MapSources();
        api.MapJobs();
        api.MapTables();
        api.MapPreviews(mostBytes);
        api.MapConversations();
        api.MapFeedback();
        app.MapOpenApi();
    }

    private static ValueTask<object?> NoStore(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        context.HttpContext.Response.Headers.CacheControl = "no-store";
        return next(context);
    }

    // Every error has the same body, whatever its status.
    private static Task DescribeErrors(OpenApiResponses responses)
    {
        if (responses.Remove("400", out var problem))
        {
            problem.Description = "An error.";
            responses["default"] = problem;
        }

        return Task.CompletedTask;
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new() { Title = "FabricRag", Version = "v1", Description = "Upload documents, search them, and get answers with the exact page and passage." };
        document.AddComponent<IOpenApiSecurityScheme>("bearer", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "An API key or an OIDC access token. A local stack needs neither.",
        });
        document.Security = [new() { [new("bearer", document)] = [] }];
        return Task.CompletedTask;
    }
}
