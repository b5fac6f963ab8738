using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace FabricRag.Web.SignIn;

/// <summary>Keeps a browser signed in with a cookie, got from the identity provider or for an API key.</summary>
internal static class SignInExtensions
{
    private const string AuthoritySetting = "FabricRag:Access:Oidc:Authority";

    public static void AddSignIn(this WebApplicationBuilder builder)
    {
        var configuration = builder.Configuration;
        if (!string.IsNullOrEmpty(configuration["FabricRag:DataDirectory"]))
        {
            builder.Services.AddDataProtection().SetApplicationName("fabricrag").PersistKeysToFileSystem(new(configuration.GetDataDirectory("web")));

            // It warns that the keys lie unencrypted, as everything in the data directory does.
            builder.Logging.AddFilter(typeof(XmlKeyManager).FullName, LogLevel.Error);
        }

        var authentication = builder.Services.AddAuthentication(CookieAuthenticationDefaults.AuthenticationScheme).AddCookie();
        builder.Services.AddOptions<CookieAuthenticationOptions>(CookieAuthenticationDefaults.AuthenticationScheme)
            .Configure<IOptions<WebSettings>, TimeProvider>(ConfigureCookie);

        if (!string.IsNullOrEmpty(configuration[$"FabricRag:{WebSettings.Section}:{nameof(WebSettings.ClientId)}"]))
        {
            var authority = configuration[AuthoritySetting] is { Length: > 0 } address
                ? new Uri(address)
                : throw new InvalidOperationException($"FabricRag:Web:ClientId is set, so {AuthoritySetting} must name the identity provider.");
            authentication.AddOpenIdConnect();
            builder.Services.AddOptions<OpenIdConnectOptions>(OpenIdConnectDefaults.AuthenticationScheme)
                .Configure<IOptions<WebSettings>>((options, settings) => ConfigureProvider(options, authority, settings.Value));
        }
    }

    private static void ConfigureCookie(CookieAuthenticationOptions options, IOptions<WebSettings> settings, TimeProvider time)
    {
        options.Cookie.Name = "fabricrag";
        options.LoginPath = SignInRoutes.Path;
        options.ReturnUrlParameter = "to";

        // The cookie holds the roles and groups of its moment, so it is never renewed without asking again.
        options.ExpireTimeSpan = settings.Value.SessionLifetime;
        options.SlidingExpiration = false;
        options.Events.OnSigningIn = context =>
        {
            Session.EndAt(context.Principal!, time.GetUtcNow() + options.ExpireTimeSpan);
            return Task.CompletedTask;
        };
    }

    private static void ConfigureProvider(OpenIdConnectOptions options, Uri authority, WebSettings settings)
    {
        options.Authority = authority.OriginalString;
        options.RequireHttpsMetadata = !authority.IsLoopback;
        options.ClientId = settings.ClientId;
        options.ClientSecret = settings.ClientSecret;
        options.ResponseType = OpenIdConnectResponseType.Code;
        options.ResponseMode = OpenIdConnectResponseMode.Query;
        options.MapInboundClaims = false;
        options.TokenValidationParameters.NameClaimType = "name";
        options.Events.OnRemoteFailure = context =>
        {
            context.Response.Redirect($"{SignInRoutes.Path}?refused=true");
            context.HandleResponse();
            return Task.CompletedTask;
        };
    }
}
