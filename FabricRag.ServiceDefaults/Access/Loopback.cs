using System.Net;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>Keeps other machines from a service without a login, and other sites' pages from acting as its user.</summary>
internal static class Loopback
{
    /// <summary>Every way to configure an address ends in this callback, before anything listens.</summary>
    public static void RestrictListening(SocketTransportOptions sockets, Schemes schemes) => sockets.CreateBoundListenSocket = endpoint =>
    {
        if (schemes.IsLocked || endpoint is not IPEndPoint ip || Is(ip.Address))
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
        }

        var login = schemes.Role == ServiceRole.Stage ? "FabricRag:Access:StackKey" : "FabricRag:Access:Keys or FabricRag:Access:Oidc";
        throw new InvalidOperationException(
            $"Other machines could reach {endpoint}, and there is no authentication. Listen on localhost, or set {login}.");
    };

    /// <summary>The name counts as well as the address, since a web page can point its own name at this machine.</summary>
    public static bool IsLocal(HttpRequest request)
    {
        var host = request.Host.Host;
        var hasLocalName = host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && Is(address));
        return hasLocalName && (request.HttpContext.Connection.RemoteIpAddress is not { } remote || Is(remote));
    }

    /// <summary>Middleware, since it also guards the endpoints that need no login, such as the sign-in form.</summary>
    public static Task CheckBrowserAsync(HttpContext context, RequestDelegate next)
    {
        Task RefuseAsync(string why) => Refusals.WriteAsync(context, DomainErrors.PermissionDenied(why));

        var (request, schemes) = (context.Request, Schemes.Of(context));
        if (!schemes.IsLocked && !IsLocal(request))
        {
            return RefuseAsync("With no authentication set up, this service answers only calls to localhost from its own machine.");
        }

        // Unlike a bearer token, a cookie or a local address serves whichever page makes the request.
        var isAmbient = !schemes.IsLocked || (schemes.Role == ServiceRole.Web && Schemes.BearerOf(request) is null);
        return isAmbient && !HasOwnOrigin(request) ? RefuseAsync("Requests from the pages of other sites are refused.") : next(context);
    }

    // Under a strict referrer policy a page's own forms have the origin "null". Only the browser can set Sec-Fetch-Site.
    private static bool HasOwnOrigin(HttpRequest request)
    {
        var origin = request.Headers.Origin.ToString();
        return origin.Length == 0
            || request.Headers["Sec-Fetch-Site"] == "same-origin"
            || (origin.Split("://") is ["http" or "https", var authority] && authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
    }

    private static bool Is(IPAddress address) => IPAddress.IsLoopback(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address);
}
