namespace FabricRag.Indexer.AzureSearch;

internal static class AzureSearchExtensions
{
    /// <summary>Makes Azure AI Search the <see cref="IIndexProvider"/>.</summary>
    public static IServiceCollection AddAzureSearch(this IServiceCollection services, ServiceConnection connection)
    {
        SearchService.Description.SecureEndpoint(connection);
        services.AddSettings<AzureSearchSettings>(AzureSearchSettings.Section)
            .Validate(settings => settings.Notebooks.Values.All(notebook => notebook.Index.Length > 0), "Each entry under FabricRag:AzureSearch:Notebooks needs an Index.");

        return services
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<SearchService>(provider, connection))
            .AddSingleton<CollectionReader>()
            .AddSingleton<CollectionWriter>()
            .AddSingleton<FilterUpgrade>()
            .AddSingleton<NotebookReader>()
            .AddSingleton<Sweeper>()
            .AddHostedService(provider => provider.GetRequiredService<Sweeper>())
            .AddSingleton<IIndexProvider, AzureSearchProvider>();
    }
}
