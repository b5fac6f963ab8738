using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;

namespace FabricRag.ServiceDefaults.Telemetry;

internal static class TelemetryExtensions
{
    private static readonly string[] ChattyCategories =
        ["Microsoft.AspNetCore", "Microsoft.EntityFrameworkCore", "System.Net.Http", "Grpc", "Polly", "Wolverine"];

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        foreach (var category in ChattyCategories)
        {
            // These log several lines for each call. A level in the configuration still wins.
            builder.Logging.AddFilter(category, builder.Configuration.GetValue($"Logging:LogLevel:{category}", LogLevel.Warning));
        }

        builder.Services.AddSingleton<StageMeter>();
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            return;
        }

        builder.Logging.AddOpenTelemetry(logging => logging.IncludeFormattedMessage = true);
        builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics
                .AddMeter(StageMeter.Name)
                .AddAspNetCoreInstrumentation()
                .AddRuntimeInstrumentation())
            .WithTracing(tracing => tracing
                .AddSource(StageMeter.Name)
                .AddAspNetCoreInstrumentation(options => options.Filter = context =>
                    !context.Request.Path.StartsWithSegments("/health") && !context.Request.Path.StartsWithSegments("/grpc.health.v1.Health"))
                .AddHttpClientInstrumentation())
            .UseOtlpExporter();
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_TRACES_SAMPLER"]))
        {
            builder.Services.ConfigureOpenTelemetryTracerProvider(tracing => tracing.SetSampler(RateLimitedSampler.Create()));
        }
    }
}
