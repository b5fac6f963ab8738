using Azure.Core;
using FabricRag.Pipeline.Catalog.Postgres;
using FabricRag.Pipeline.Catalog.Sqlite;
using Wolverine;

namespace FabricRag.Pipeline.Catalog;

internal static class CatalogExtensions
{
    /// <summary>Registers the catalog, and gives the step that stores Wolverine's messages beside it.</summary>
    public static Action<WolverineOptions> AddCatalog(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<CatalogStore>().AddHostedService<CatalogSchema>();
        if (builder.Configuration.GetConnectionString("catalog") is { Length: > 0 } connectionString)
        {
            builder.Services.AddSingleton<ICatalogProvider>(services => new PostgresCatalog(connectionString, services.GetRequiredService<TokenCredential>));
            return PostgresCatalog.StoreMessages;
        }

        var folder = builder.Configuration.GetDataDirectory("catalog");
        builder.Services.AddSingleton<ICatalogProvider>(_ => new SqliteCatalog(folder));
        return wolverine => SqliteCatalog.StoreMessages(wolverine, folder);
    }
}
