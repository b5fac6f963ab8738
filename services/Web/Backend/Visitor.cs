using System.Security.Claims;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Web.SignIn;
using Grpc.Core;

namespace FabricRag.Web.Backend;

/// <summary>On whose behalf a request or an open page calls Query and Pipeline.</summary>
internal sealed class Visitor(IHttpContextAccessor http, Callers callers, TimeProvider time)
{
    private Caller? _requester;

    /// <summary>The user of an open page, which outlives the request that opened it.</summary>
    public ClaimsPrincipal? PageUser { get; set; }

    public Caller Caller => PageUser is null
        ? _requester ??= Caller.Of(http.HttpContext!)
        : SignedIn ?? throw new RpcException(new(StatusCode.Unauthenticated, "Your sign-in has ended. Reload the page to sign in again."));

    private Caller? SignedIn => callers.LoginRequired && Session.HasEnded(PageUser!, time) ? null : callers.Of(PageUser!);

    /// <summary>Whether to offer the controls that change a collection. Pipeline decides whether they work.</summary>
    public bool MayWrite(string collection) => SignedIn?.MayWrite(collection) == true;

    public bool MayWriteSome() => SignedIn?.Writes.Count > 0;
}
