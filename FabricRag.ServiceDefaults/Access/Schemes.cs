using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>Chooses the one authentication scheme that judges a request. If that fails, no other is tried.</summary>
internal sealed class Schemes(
    ServiceRole role, IOptions<AccessSettings> settings, Callers callers, IOptions<AuthenticationOptions> authentication)
{
    public const string Any = "FabricRag";
    public const string Local = "FabricRagLocal";
    public const string StackKey = "FabricRagStack";
    public const string ApiKey = "FabricRagKey";
    public const string PassedOn = "FabricRagPassedOn";
    public const string Oidc = "FabricRagOidc";

    public const string StackKeyHeader = "fabricrag-stack-key";

    private readonly JsonWebTokenHandler _tokens = new();

    public ServiceRole Role => role;

    /// <summary>Whether callers must prove who they are. If not, the service serves its own machine alone.</summary>
    public bool IsLocked { get; } = role == ServiceRole.Stage ? settings.Value.HasStackKey : callers.LoginRequired;

    /// <summary>The scheme by which a browser signs in, if this service has one.</summary>
    public string? Cookie => authentication.Value.DefaultScheme;

    public static Schemes Of(HttpContext context) => context.RequestServices.GetRequiredService<Schemes>();

    public static string? BearerOf(HttpRequest request) =>
        request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) is [var scheme, var token]
        && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? token : null;

    public string Select(HttpRequest request)
    {
        if (role != ServiceRole.Stage && BearerOf(request) is { } token)
        {
            return SelectFor(token);
        }

        if (!IsLocked)
        {
            return Local;
        }

        return role == ServiceRole.Web ? Cookie ?? ApiKey : StackKey;
    }

    private string SelectFor(string token)
    {
        if (callers.SignIn(token) is not null)
        {
            return ApiKey;
        }

        // This comes before Local: a Web with a login may stand in front of services that have none.
        if (role == ServiceRole.Public && token.StartsWith(CallerTokens.Prefix, StringComparison.Ordinal))
        {
            return PassedOn;
        }

        if (!IsLocked)
        {
            return Local;
        }

        return settings.Value.Oidc.IsSet && _tokens.CanReadToken(token) ? Oidc : ApiKey;
    }
}
