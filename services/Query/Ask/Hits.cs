using FabricRag.Contracts;

namespace FabricRag.Query.Ask;

internal static class Hits
{
    public static bool SharesDocumentWith(this Hit hit, Hit other) => DocumentId.Of(hit) == DocumentId.Of(other);

    /// <summary>Another chunk of a hit's document, as a hit with no score.</summary>
    public static Hit WithChunk(this Hit hit, Chunk chunk) => new()
    {
        Collection = hit.Collection,
        Document = hit.Document,
        Chunk = chunk,
        SourceUrl = hit.SourceUrl,
        Metadata = { hit.Metadata },
    };
}
