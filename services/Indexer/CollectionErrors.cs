namespace FabricRag.Indexer;

internal static class CollectionErrors
{
    /// <summary>An index knows of a collection only from its first document, which may come long after it was made.</summary>
    public static DomainException NothingToSearch(string collection) => DomainErrors.NotFound(
        $"There is no collection '{collection}' with searchable documents. "
        + $"Add some with: fabricrag ingest PATH --collection {collection}");
}
