using FabricRag.Indexer.AzureSearch;
using FabricRag.Indexer.Embedded;

namespace FabricRag.Indexer;

internal static class IndexerExtensions
{
    public static WebApplicationBuilder AddIndexer(this WebApplicationBuilder builder)
    {
        if (ServiceConnection.Find(builder.Configuration, SearchService.Description.ConnectionName) is { } search)
        {
            builder.Services.AddAzureSearch(search);
        }
        else
        {
            builder.AddEmbeddedIndex();
        }

        builder.Services.AddSingleton<IProviderProbe>(services => services.GetRequiredService<IIndexProvider>());
        return builder;
    }

    private static void AddEmbeddedIndex(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton(_ => new IndexFolder(builder.Configuration.GetDataDirectory("index")));
        builder.Services.AddSingleton<EmbeddedIndex>();
        builder.Services.AddSingleton<IIndexProvider>(services => services.GetRequiredService<EmbeddedIndex>());
        builder.Services.AddHostedService<IndexStartup>();
    }
}
