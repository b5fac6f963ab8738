using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Options;

namespace FabricRag.ServiceDefaults.Access;

internal static class AccessExtensions
{
    public static void AddAccess(this IServiceCollection services, ServiceRole role)
    {
        services.AddSettings<AccessSettings>("Access").Validate(
            settings => role != ServiceRole.Web || !settings.HasLogin || settings.HasStackKey,
            "Set FabricRag:Access:StackKey, with which Web passes its users' calls on.");
        services.AddSingleton(provider => new Callers(provider.Settings()));
        services.AddSingleton(provider => new CallerTokens(provider.Settings(), provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Schemes>(provider, role));
        services.AddSchemes();

        services.AddAuthorizationBuilder().AddFallbackPolicy(
            nameof(Caller),
            policy => policy.RequireAssertion(context => Caller.Find((HttpContext)context.Resource!) is not null));
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, Refusals>();

        services.AddRateLimiter(_ => { });
        services.AddOptions<RateLimiterOptions>().Configure<IOptions<AccessSettings>>(LimitEachCaller);
        services.AddOptions<SocketTransportOptions>().Configure<Schemes>(Loopback.RestrictListening);
    }

    public static void UseAccess(this WebApplication app, ServiceRole role)
    {
        app.UseAuthentication();
        app.Use(Loopback.CheckBrowserAsync);
        app.UseAuthorization();

        // Web does nothing costly by itself, and its calls for a user are counted where they arrive.
        if (role == ServiceRole.Public)
        {
            app.UseRateLimiter();
        }
    }

    /// <summary>Marks a client's calls as the stack's own.</summary>
    public static IHttpClientBuilder AddStackCredentials(this IHttpClientBuilder client) =>
        client.AddHttpMessageHandler(provider => new StackKeyHandler(provider.Settings()));

    private static IOptionsMonitor<AccessSettings> Settings(this IServiceProvider provider) =>
        provider.GetRequiredService<IOptionsMonitor<AccessSettings>>();

    private static void AddSchemes(this IServiceCollection services)
    {
        // AddAuthentication would bring Data Protection, which writes keys at start. Only Web's cookies need it.
        services.AddWebEncoders().AddAuthenticationCore(options => options.DefaultAuthenticateScheme = Schemes.Any);
        services.AddSingleton<IPostConfigureOptions<JwtBearerOptions>, JwtBearerPostConfigureOptions>();
        new AuthenticationBuilder(services)
            .AddPolicyScheme(Schemes.Any, null, any => any.ForwardDefaultSelector = context => Schemes.Of(context).Select(context.Request))
            .AddScheme<AuthenticationSchemeOptions, KeyAuthenticationHandler>(Schemes.Local, null)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthenticationHandler>(Schemes.StackKey, null)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthenticationHandler>(Schemes.ApiKey, null)
            .AddScheme<JwtBearerOptions, JwtBearerHandler>(Schemes.PassedOn, null)
            .AddScheme<JwtBearerOptions, JwtBearerHandler>(Schemes.Oidc, null);
        services.AddOptions<JwtBearerOptions>(Schemes.PassedOn).Configure<CallerTokens>((options, tokens) => tokens.Configure(options));
        services.ConfigureOptions<OidcBearer>();
    }

    private static void LimitEachCaller(RateLimiterOptions options, IOptions<AccessSettings> settings)
    {
        var (limit, period) = (settings.Value.RateLimit, TimeSpan.FromSeconds(1));
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = limit.Burst,
            TokensPerPeriod = limit.PerSecond,
            ReplenishmentPeriod = period,
        };
        options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
            Caller.Find(context) is { } caller && caller != Caller.Owner
                ? RateLimitPartition.GetTokenBucketLimiter(caller.Id, _ => bucket)
                : RateLimitPartition.GetNoLimiter(""));

        var tooMany = DomainErrors.ResourceExhausted($"Too many calls: the limit is {limit.PerSecond} a second for each caller.", period);
        options.OnRejected = (rejected, _) => new(Refusals.WriteAsync(rejected.HttpContext, tooMany));
    }

    private sealed class StackKeyHandler(IOptionsMonitor<AccessSettings> settings) : DelegatingHandler
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (settings.CurrentValue is { HasStackKey: true, StackKey: var key })
            {
                request.Headers.TryAddWithoutValidation(Schemes.StackKeyHeader, key);
            }

            return base.SendAsync(request, cancellationToken);
        }
    }
}
