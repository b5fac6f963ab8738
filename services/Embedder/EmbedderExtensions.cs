using FabricRag.Embedder.MiniLM;
using FabricRag.Embedder.Remote;
using FabricRag.Models;

namespace FabricRag.Embedder;

/// <summary>Puts the Embedder service into a host.</summary>
public static class EmbedderExtensions
{
    /// <summary>Uses the server that <c>ConnectionStrings:embeddings</c> names, or else the embedded model.</summary>
    public static WebApplicationBuilder AddEmbedder(this WebApplicationBuilder builder)
    {
        // Beside a server, the embedded model is loaded when the first question needs its reader.
        builder.Services.AddSettings<MiniLMSettings>("Embedder");
        builder.Services.AddSingleton<MiniLMProvider>();
        builder.Services.AddSingleton(services => new Lazy<MiniLMProvider>(services.GetRequiredService<MiniLMProvider>));
        if (builder.AddEmbeddingModel())
        {
            builder.Services.AddSingleton<IEmbeddingProvider, RemoteProvider>();
            return builder;
        }

        builder.Services.AddSingleton<IEmbeddingProvider>(services => services.GetRequiredService<MiniLMProvider>());
        builder.Services.AddHostedService(services => services.GetRequiredService<MiniLMProvider>());
        builder.Services.AddSingleton<IProviderProbe, MiniLMProbe>();
        return builder;
    }

    public static WebApplication MapEmbedder(this WebApplication app)
    {
        app.MapGrpcService<EmbedderEndpoint>();
        app.MapGrpcService<ReaderEndpoint>();
        return app;
    }
}
