using FabricRag.ServiceDefaults.Access;
using Grpc.Net.ClientFactory;

namespace FabricRag.ServiceDefaults.Calls;

/// <summary>Registers the clients of stage services.</summary>
public static class StageExtensions
{
    /// <summary>Registers a <see cref="Stage{TClient}"/> for the service that discovery knows by this name.</summary>
    public static IServiceCollection AddStage<TClient>(this IServiceCollection services, string name)
        where TClient : class
    {
        var clientName = $"{name}/{typeof(TClient).Name}";

        // Discovery picks an address for each call, so calls are spread over all the replicas that it knows.
        services.AddGrpcClient<TClient>(clientName, (provider, options) => options.Address = provider.GetRequiredService<IConfiguration>().GetServiceAddress(name))
            .UseSocketsHttpHandler((handler, _) => handler.InitialHttp2StreamWindowSize = 1 << 20)
            .RemoveAllLoggers()
            .AddServiceDiscovery()
            .AddStackCredentials();

        return services.AddSingleton(provider => new Stage<TClient>(
            name, provider.GetRequiredService<GrpcClientFactory>().CreateClient<TClient>(clientName), provider.GetRequiredService<TimeProvider>()));
    }

    /// <summary>The address to give a gRPC client for discovery to resolve. gRPC does not take the scheme "https+http".</summary>
    public static Uri GetServiceAddress(this IConfiguration configuration, string name) =>
        new($"{(configuration.GetSection($"services:{name}:https").Exists() ? "https" : "http")}://{name}");
}
