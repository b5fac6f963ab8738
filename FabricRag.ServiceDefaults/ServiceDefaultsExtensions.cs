using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Connections;
using FabricRag.ServiceDefaults.Diagnostics;
using FabricRag.ServiceDefaults.Errors;
using FabricRag.ServiceDefaults.Telemetry;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FabricRag.ServiceDefaults;

/// <summary>What every service has in common.</summary>
public static class ServiceDefaultsExtensions
{
    /// <summary>Adds secrets, telemetry, health, discovery and access control.</summary>
    public static WebApplicationBuilder AddServiceDefaults(this WebApplicationBuilder builder, ServiceRole role)
    {
        builder.AddAzureDefaults();
        builder.AddTelemetry();
        builder.Services.AddAccess(role);
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services.AddServiceDiscovery().AddHostedService<StartOrder>();
        builder.Services.AddHealthChecks().AddCheck("self", () => HealthCheckResult.Healthy());

        if (role != ServiceRole.Web)
        {
            builder.AddGrpcServer();
        }

        return builder;
    }

    /// <summary>Puts access control in front of the service, and maps health, reflection and diagnostics.</summary>
    public static WebApplication MapServiceDefaults(this WebApplication app, ServiceRole role)
    {
        app.UseAccess(role);
        app.MapHealthChecks("/health").AllowAnonymous();

        if (role != ServiceRole.Web)
        {
            app.MapGrpcHealthChecksService().AllowAnonymous();
            app.MapGrpcReflectionService();
            app.MapGrpcService<DiagnosticsEndpoint>();
        }

        return app;
    }

    private static void AddGrpcServer(this WebApplicationBuilder builder)
    {
        // Without TLS nothing negotiates the protocol, so gRPC needs a port that speaks HTTP/2 alone.
        // HTTP probes get a second endpoint, named "health", whose Protocols setting overrides this.
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.ConfigureEndpointDefaults(endpoint => endpoint.Protocols = HttpProtocols.Http2);
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Limits.MaxResponseBufferSize = 1 << 20;

            // An ingress that ends TLS still names https in each request, which Kestrel would reset.
            kestrel.AllowAlternateSchemes = true;
        });
        builder.Services.AddSingleton<ErrorInterceptor>();
        builder.Services.AddGrpc(grpc => grpc.Interceptors.Add<ErrorInterceptor>());
        builder.Services.AddGrpcReflection();
        builder.Services.AddGrpcHealthChecks();
    }
}
