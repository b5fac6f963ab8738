using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Calls;

namespace FabricRag.Pipeline.Stages;

internal static class StageRegistration
{
    public static void AddStages(this WebApplicationBuilder builder) => builder.Services
        .AddStage<ExtractorService.ExtractorServiceClient>("extractor").AddSingleton<ExtractorStage>().AddProbe("extractor", "extract")
        .AddStage<ChunkerService.ChunkerServiceClient>("chunker").AddSingleton<ChunkerStage>().AddProbe("chunker", "chunk")
        .AddStage<EmbedderService.EmbedderServiceClient>("embedder").AddSingleton<EmbedderStage>().AddProbe("embedder", "embed")
        .AddStage<IndexerService.IndexerServiceClient>("indexer").AddSingleton<IndexerStage>().AddProbe("indexer", "index");

    private static IServiceCollection AddProbe(this IServiceCollection services, string service, string stage) => services
        .AddStage<DiagnosticsService.DiagnosticsServiceClient>(service)
        .AddSingleton<IProviderProbe>(provider => new StageProbe(
            stage, provider.GetServices<Stage<DiagnosticsService.DiagnosticsServiceClient>>().Single(client => client.Name == service)));
}
