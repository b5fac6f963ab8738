using FabricRag.Contracts;

namespace FabricRag.Query.Ask;

/// <summary>Tells documents apart where a question spans collections, in which names may repeat.</summary>
internal readonly record struct DocumentId(string Collection, string Name)
{
    public static DocumentId Of(Hit hit) => new(hit.Collection, hit.Document);
}
