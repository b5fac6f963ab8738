using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Pipeline.Review;

/// <summary>A right passage that has been checked, with its document.</summary>
internal sealed record FoundPassage(RightPassage Passage, DocumentRecord Document)
{
    private const int LongestQuote = 4000;

    /// <summary>Null for no passage. One that names no collection is looked for in <paramref name="implied"/>.</summary>
    public static async Task<FoundPassage?> FindAsync(
        CatalogContext db, RightPassage? passage, string implied, Caller caller, CancellationToken cancellationToken)
    {
        if (passage is null)
        {
            return null;
        }

        Check(passage);
        var collection = caller.Readable(passage.Collection.Length > 0 ? passage.Collection : implied);
        var documents = await ReadableDocuments.NamedAsync(db, [collection], [passage.Document], caller, cancellationToken);
        var document = documents.Find(collection, passage.Document)
            ?? throw DomainErrors.NotFound($"Collection '{collection}' has no document of that name.");
        return new(new(passage) { Collection = collection }, document);
    }

    public static void Check(RightPassage passage)
    {
        if (passage.Quote.Length > LongestQuote)
        {
            throw DomainErrors.InvalidArgument("passage.quote", $"A quote has at most {LongestQuote} characters.");
        }

        if (passage is { HasPage: true, Page: < 1 })
        {
            throw DomainErrors.InvalidArgument("passage.page", "Pages count from 1.");
        }
    }
}
