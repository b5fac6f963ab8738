using FabricRag.Contracts.Stages;
using Grpc.Core;

namespace FabricRag.ServiceDefaults.Access;

/// <summary>Who is calling a public service, and what they may do.</summary>
/// <param name="Id">Tells callers apart, such as "user:ID".</param>
/// <param name="Viewer">Which documents they may see.</param>
/// <param name="Reads">The collections that they may read; "*" means all.</param>
/// <param name="Writes">The collections that they may change, and so also read; "*" means all.</param>
public sealed record Caller(string Id, Viewer Viewer, IReadOnlyCollection<string> Reads, IReadOnlyCollection<string> Writes)
{
    /// <summary>The owner of the machine, or the stack itself: may see and do everything.</summary>
    public static Caller Owner { get; } = new("owner", new Viewer { Unrestricted = true }, ["*"], ["*"]);

    public static Caller Of(ServerCallContext context) => Of(context.GetHttpContext());

    public static Caller Of(HttpContext context) =>
        Find(context) ?? throw new InvalidOperationException("The request did not pass through access control.");

    public bool MayRead(string collection) => Reads.Contains("*") || Reads.Contains(collection) || MayWrite(collection);

    public bool MayWrite(string collection) => Writes.Contains("*") || Writes.Contains(collection);

    /// <summary>The collection that a request names, once it is known that the caller may read it.</summary>
    public string Readable(string collection) => Require(CollectionName.Parse(collection), MayRead, "reader");

    /// <summary>The collection that a request names, once it is known that the caller may change it.</summary>
    public string Writable(string collection) => Require(CollectionName.Parse(collection), MayWrite, "writer");

    /// <summary>The caller behind a request's user, worked out once. Null means nobody.</summary>
    internal static Caller? Find(HttpContext context)
    {
        var caller = context.Features.Get<Caller>() ?? context.RequestServices.GetRequiredService<Callers>().Of(context.User);
        context.Features.Set(caller);
        return caller;
    }

    private static string Require(string collection, Func<string, bool> allowed, string role) =>
        allowed(collection) ? collection : throw DomainErrors.PermissionDenied($"This needs the {role} role on collection '{collection}'.");
}
