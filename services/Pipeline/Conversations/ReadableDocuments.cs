using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Documents;
using FabricRag.ServiceDefaults.Access;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Conversations;

/// <summary>
/// Those of some documents that a caller may read now. A document whose deletion has been asked for is not among them.
/// </summary>
internal sealed class ReadableDocuments
{
    private readonly Dictionary<string, DocumentRecord> _byId;
    private readonly Dictionary<(string Collection, string Name), DocumentRecord> _byName;

    private ReadableDocuments(List<DocumentRecord> documents, Caller caller)
    {
        var readable = documents.FindAll(document => IsReadable(document, caller));
        _byId = readable.ToDictionary(document => document.Id);
        _byName = readable.ToDictionary(document => (document.CollectionName, document.Name));
    }

    public static async Task<ReadableDocuments> LinkedAsync(
        CatalogContext db, IEnumerable<IDocumentLink> links, Caller caller, CancellationToken cancellationToken)
    {
        var ids = links.Select(link => link.DocumentId).Distinct().ToList();
        var documents = All(db).Where(document => EF.Parameter(ids).Contains(document.Id));
        return new(ids.Count == 0 ? [] : await documents.ToListAsync(cancellationToken), caller);
    }

    /// <summary>Looks for each name in each collection.</summary>
    public static async Task<ReadableDocuments> NamedAsync(
        CatalogContext db,
        IEnumerable<string> collections,
        IEnumerable<string> names,
        Caller caller,
        CancellationToken cancellationToken)
    {
        var places = collections.Distinct().Select(Inputs.Storable).ToList();
        var valid = names.Distinct().Where(name => DocumentRules.CheckName(name) is null).ToList();
        var documents = All(db)
            .Where(document => places.Contains(document.CollectionName) && EF.Parameter(valid).Contains(document.Name));
        return new(valid.Count == 0 ? [] : await documents.ToListAsync(cancellationToken), caller);
    }

    public DocumentRecord? Find(IDocumentLink link) =>
        _byId.TryGetValue(link.DocumentId, out var document) && document.CreatedAt == link.DocumentCreatedAt
            ? document
            : null;

    public DocumentRecord? Find(string collection, string name) => _byName.GetValueOrDefault((collection, name));

    private static IQueryable<DocumentRecord> All(CatalogContext db) =>
        db.Documents.AsNoTracking().Include(document => document.Versions).Include(document => document.Collection);

    private static bool IsReadable(DocumentRecord document, Caller caller) =>
        caller.MayRead(document.CollectionName)
        && document.IsVisibleTo(caller.Viewer)
        && !document.Collection.Deleting
        && document.Versions.TrueForAll(version => version.State != VersionState.Deleting);
}
