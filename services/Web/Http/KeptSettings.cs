using FabricRag.Client;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Web.Http;

/// <summary>An upload states its settings anew, but a file that is dropped on a page has no way to state them.</summary>
internal static class KeptSettings
{
    /// <summary>A file's settings, with those of the document that it replaces which it does not give itself.</summary>
    public static async Task<DocumentSettings?> AddToAsync(
        DocumentFile file, FabricRagClient client, string collection, CancellationToken cancellationToken)
    {
        if (await FindAsync(client, collection, file.Name, cancellationToken) is not { } earlier)
        {
            return file.Settings;
        }

        var settings = new DocumentSettings(file.Settings ?? new());
        settings.Chunking ??= earlier.Chunking;
        settings.RowTemplate = settings.RowTemplate.OrNull() ?? earlier.RowTemplate;
        if (settings.Tags.Count == 0)
        {
            settings.Tags.Add(earlier.Tags);
        }

        if (settings.Metadata.Count == 0)
        {
            settings.Metadata.Add(earlier.Metadata);
        }

        return settings;
    }

    private static async Task<DocumentSettings?> FindAsync(
        FabricRagClient client, string collection, string name, CancellationToken cancellationToken)
    {
        try
        {
            var document = await client.Documents.GetAsync(collection, name, cancellationToken);
            return document.Status == DocumentStatus.Deleting ? null : document.Settings;
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument)
        {
            // The upload itself says what is wrong with a name.
            return null;
        }
    }
}
