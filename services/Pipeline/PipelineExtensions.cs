using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Collections;
using FabricRag.Pipeline.Conversations;
using FabricRag.Pipeline.Documents;
using FabricRag.Pipeline.Ingestion;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Listing;
using FabricRag.Pipeline.Maps;
using FabricRag.Pipeline.Pictures;
using FabricRag.Pipeline.Preferences;
using FabricRag.Pipeline.Review;
using FabricRag.Pipeline.Samples;
using FabricRag.Pipeline.Sources;
using FabricRag.Pipeline.Stages;
using FabricRag.Pipeline.Suggestions;
using FabricRag.Pipeline.Tables;
using FabricRag.Pipeline.Uploads;

namespace FabricRag.Pipeline;

internal static class PipelineExtensions
{
    public static void AddPipeline(this WebApplicationBuilder builder)
    {
        builder.Services.AddSettings<PipelineOptions>("Pipeline");
        builder.Services.AddSingleton<ErrorTranslator>(StorageErrors.Translate);
        var storeMessages = builder.AddCatalog();
        builder.AddBlobs();
        builder.AddStages();
        builder.AddJobs(storeMessages);
        builder.AddTables();
        builder.AddConversations();

        builder.Services
            .AddSingleton<UploadReader>()
            .AddSingleton<TrialExtractor>()
            .AddSingleton<UnchangedFinder>()
            .AddSingleton<QueueLimit>()
            .AddSingleton<Intake>()
            .AddSingleton<DocumentFinder>()
            .AddSingleton<DocumentEditor>()
            .AddSingleton<ContentReader>()
            .AddSingleton<BulkEditor>()
            .AddSingleton<FacetCounter>()
            .AddSingleton<SkippedUploads>()
            .AddSingleton<CollectionDirectory>()
            .AddSingleton<CollectionManager>()
            .AddSingleton<QuestionFinder>()
            .AddSingleton<QuestionSuggester>()
            .AddSingleton<SourceRegistry>()
            .AddSingleton<SourceStateStore>()
            .AddSingleton<Reindexer>()
            .AddSingleton<MapSampler>()
            .AddSingleton<Mapper>()
            .AddSingleton<Extractions>()
            .AddSingleton<PictureDescriber>()
            .AddSingleton<ChunkEmbedder>()
            .AddSingleton<IJobRunner, IngestRunner>()
            .AddSingleton<IJobRunner, DeleteRunner>()
            .AddSingleton<IProviderProbe, StorageProbe>()
            .AddSingleton<IProviderProbe, OutdatedDocumentsProbe>()
            .AddHostedService<Janitor>()
            .AddHostedService<SampleLoader>();
    }

    public static void MapPipeline(this WebApplication app)
    {
        app.MapGrpcService<DocumentEndpoint>();
        app.MapGrpcService<CollectionEndpoint>();
        app.MapGrpcService<JobEndpoint>();
        app.MapGrpcService<TableEndpoint>();
        app.MapGrpcService<MapEndpoint>();
        app.MapGrpcService<InstructionEndpoint>();
        app.MapGrpcService<ChatChoiceEndpoint>();
        app.MapGrpcService<SourceEndpoint>();
        app.MapGrpcService<ConversationEndpoint>();
        app.MapGrpcService<FeedbackEndpoint>();
    }
}
