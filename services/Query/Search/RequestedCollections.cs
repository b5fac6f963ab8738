using FabricRag.Contracts;
using FabricRag.ServiceDefaults.Access;
using Google.Protobuf.Collections;

namespace FabricRag.Query.Search;

/// <summary>The collections that a request names, in its order, once it is known that the caller may read them all.</summary>
internal static class RequestedCollections
{
    private const int Most = 20;

    public static List<string> CollectionsOf(this Caller caller, SearchRequest request) =>
        Readable(caller, request.Collection, request.Collections);

    public static List<string> CollectionsOf(this Caller caller, AskRequest request) =>
        Readable(caller, request.Collection, request.Collections);

    private static List<string> Readable(Caller caller, string first, RepeatedField<string> others)
    {
        var named = first.Length == 0 && others.Count > 0 ? others : others.Prepend(first);
        var collections = named.Select(caller.Readable).Distinct().ToList();
        return collections.Count <= Most
            ? collections
            : throw DomainErrors.InvalidArgument("collections", $"One search looks in at most {Most} collections.");
    }
}
