using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>The schemes without a token: an API key, the stack key, and the machine's owner, who needs no key.</summary>
internal sealed class KeyAuthenticationHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder,
    IOptionsMonitor<AccessSettings> settings,
    Callers callers) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        var user = Scheme.Name switch
        {
            Schemes.ApiKey when Schemes.BearerOf(Request) is { } key => callers.SignIn(key),
            Schemes.StackKey when Secret.Matches(Request.Headers[Schemes.StackKeyHeader], settings.CurrentValue.StackKey) => Owner(),
            Schemes.Local when Loopback.IsLocal(Request) => Owner(),
            _ => null,
        };
        return Task.FromResult(user is null ? AuthenticateResult.NoResult() : AuthenticateResult.Success(new(user, Scheme.Name)));
    }

    private ClaimsPrincipal Owner() => new(new ClaimsIdentity([new(ClaimTypes.Name, Caller.Owner.Id)], Scheme.Name));
}
