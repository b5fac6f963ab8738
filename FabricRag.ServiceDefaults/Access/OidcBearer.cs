using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>Sets JwtBearer up for the tokens of the identity provider.</summary>
internal sealed partial class OidcBearer(IOptions<AccessSettings> settings, ILogger<OidcBearer> logger)
    : ConfigureNamedOptions<JwtBearerOptions>(Schemes.Oidc, options => Configure(options, settings.Value.Oidc, logger))
{
    private static void Configure(JwtBearerOptions options, OidcSettings oidc, ILogger logger)
    {
        options.Authority = oidc.Authority;
        options.RequireHttpsMetadata = !new Uri(oidc.Authority!).IsLoopback;
        options.MapInboundClaims = false;
        options.TokenValidationParameters.ValidAudiences = AccessSettings.Split(oidc.Audience);
        options.TokenValidationParameters.ClockSkew = TimeSpan.FromMinutes(1);
        options.Events.OnMessageReceived = context => RequireMetadataAsync(context, logger);
        options.Events.OnAuthenticationFailed = context =>
        {
            LogRefused(logger, context.Exception.GetType().Name);
            return Task.CompletedTask;
        };
    }

    // JwtBearer would blame the token, and the caller would not try again.
    private static async Task RequireMetadataAsync(MessageReceivedContext context, ILogger logger)
    {
        try
        {
            await context.Options.ConfigurationManager!.GetConfigurationAsync(context.HttpContext.RequestAborted);
        }
        catch (InvalidOperationException error)
        {
            LogNoMetadata(logger, error);
            context.Fail(DomainErrors.Unavailable("The token cannot be checked, because the identity provider cannot be reached."));
        }
    }

    [LoggerMessage(1, LogLevel.Error, "The metadata of FabricRag:Access:Oidc:Authority cannot be read.")]
    private static partial void LogNoMetadata(ILogger logger, Exception error);

    [LoggerMessage(2, LogLevel.Warning, "A bearer token was refused: {Cause}.")]
    private static partial void LogRefused(ILogger logger, string cause);
}
