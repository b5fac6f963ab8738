using Azure.Core;
using FabricRag.Pipeline.Blobs.AzureBlobs;
using FabricRag.Pipeline.Blobs.Folder;

namespace FabricRag.Pipeline.Blobs;

internal static class BlobExtensions
{
    public static void AddBlobs(this WebApplicationBuilder builder)
    {
        if (builder.Configuration.GetConnectionString("blobs") is { Length: > 0 } connectionString)
        {
            builder.Services.AddSingleton<IBlobStore>(services => new AzureBlobStore(connectionString, services.GetRequiredService<TokenCredential>));
            builder.Services.AddSingleton(services => new Spool(Path.Combine(Path.GetTempPath(), $"fabricrag-{Environment.UserName}"), services.GetRequiredService<TimeProvider>()));
        }
        else
        {
            // On the same disk as the originals, so that storing a file is a rename.
            builder.Services.AddSingleton<IBlobStore>(_ => new FolderBlobStore(builder.Configuration.GetDataDirectory("originals")));
            builder.Services.AddSingleton(services => new Spool(builder.Configuration.GetDataDirectory("spool"), services.GetRequiredService<TimeProvider>()));
        }
    }

    /// <summary>Opens a blob that the catalog refers to, so that its absence is a loss to report.</summary>
    public static async Task<Stream> OpenOriginalAsync(this IBlobStore blobs, string key, CancellationToken cancellationToken)
    {
        try
        {
            return new OriginalStream(await blobs.OpenAsync(key, cancellationToken));
        }
        catch (Exception error) when (OriginalStream.Explain(error) is { } explained)
        {
            throw explained;
        }
    }
}
