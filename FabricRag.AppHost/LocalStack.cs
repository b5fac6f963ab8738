using System.Security.Cryptography;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.AppHost;

/// <summary>Adds services with the endpoints, settings and health check that all of them have.</summary>
internal sealed class LocalStack
{
    // At Aspire's own pace, once a second, an idle stack would take a twentieth of two cores.
    private const string MetricMilliseconds = "10000";

    private static readonly string[] OwnSettings = ["DataDirectory", "Ports", "Replicas"];

    private readonly IDistributedApplicationBuilder _builder;
    private readonly IConfigurationSection _settings;

    public LocalStack(IDistributedApplicationBuilder builder)
    {
        _builder = builder;
        _settings = builder.Configuration.GetSection("FabricRag");

        // The stack has no containers, yet Aspire runs a runtime's command every five seconds and has no setting for none.
        // Few machines have Podman, so naming it mostly spares them that.
        builder.Configuration["ASPIRE_CONTAINER_RUNTIME"] ??= "podman";
        _settings["Access:StackKey"] ??= RandomNumberGenerator.GetHexString(64);
        DataDirectory = Path.GetFullPath(_settings["DataDirectory"] is { Length: > 0 } chosen
            ? chosen
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create), "FabricRag"));
    }

    public string DataDirectory { get; }

    public Service AddStage<TProject>(string name)
        where TProject : IProjectMetadata, new() => Add<TProject>(name, port: 0, ListenForGrpc);

    public Service AddPublic<TProject>(string name, int port)
        where TProject : IProjectMetadata, new() => Add<TProject>(name, port, ListenForGrpc);

    public Service AddWeb<TProject>(string name, int port)
        where TProject : IProjectMetadata, new() => Add<TProject>(name, port, replica => replica.WithHttpHealthCheck("/health"));

    public void WelcomeWhenReady() => _builder.Services.AddSingleton(this).AddHostedService<Welcome>();

    /// <summary>Cleartext gRPC takes a whole port, so health probes get another.</summary>
    private static void ListenForGrpc(IResourceBuilder<ProjectResource> replica) => replica
        .WithEndpoint("http", endpoint => endpoint.Transport = "http2")
        .WithHttpEndpoint(name: "health", isProxied: false)
        .WithEndpointsInEnvironment(_ => false)
        .WithEnvironment("Kestrel__Endpoints__grpc__Url", replica.GetEndpoint("http"))
        .WithEnvironment("Kestrel__Endpoints__health__Url", replica.GetEndpoint("health"))
        .WithEnvironment("Kestrel__Endpoints__health__Protocols", "Http1")
        .WithHttpHealthCheck("/health", endpointName: "health");

    /// <summary>
    /// Each replica is a resource of its own and callers get all their addresses. Aspire's proxy would spread
    /// connections, and a gRPC client holds just one.
    /// </summary>
    private Service Add<TProject>(string name, int port, Action<IResourceBuilder<ProjectResource>> listen)
        where TProject : IProjectMetadata, new()
    {
        port = _settings.GetValue($"Ports:{name}", port);
        var count = _settings.GetValue($"Replicas:{name}", 1);
        if (count < 1)
        {
            throw new InvalidOperationException($"FabricRag:Replicas:{name} must be at least 1.");
        }

        List<IResourceBuilder<ProjectResource>> replicas = [];
        for (var number = 1; number <= count; number++)
        {
            var replica = _builder.AddProject<TProject>(number == 1 ? name : $"{name}-{number}", launchProfileName: null)
                .StartDirectly()
                .WithHttpEndpoint(number == 1 && port != 0 ? port : null, name: "http", isProxied: false)
                .WithEnvironment("OTEL_TRACES_SAMPLER", _builder.Configuration["OTEL_TRACES_SAMPLER"] ?? "")
                .WithEnvironment("OTEL_METRIC_EXPORT_INTERVAL", MetricMilliseconds);
            listen(replica);
            PassSettings(replica);
            replicas.Add(replica);
        }

        return new Service(name, replicas, _builder.Configuration, DataDirectory).Using("keyvault");
    }

    private void PassSettings(IResourceBuilder<ProjectResource> replica)
    {
        foreach (var (key, value) in _settings.AsEnumerable(makePathsRelative: true))
        {
            if (value is not null && !OwnSettings.Contains(key.Split(':')[0], StringComparer.OrdinalIgnoreCase))
            {
                replica.WithEnvironment($"FabricRag__{key.Replace(":", "__", StringComparison.Ordinal)}", value);
            }
        }
    }
}
