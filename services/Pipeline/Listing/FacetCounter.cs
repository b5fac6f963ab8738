using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Listing;

/// <summary>Counts documents by folder, tag, kind and metadata key.</summary>
internal sealed class FacetCounter(CatalogStore catalog)
{
    public async Task<DocumentFacets> CountAsync(
        string collection, DocumentFilter? filter, Viewer viewer, CancellationToken cancellationToken)
    {
        var groups = await catalog.ReadAsync(async db =>
        {
            var documents = await db.VisibleDocumentsAsync(collection, viewer, cancellationToken);
            return await documents.Passing(filter)
                .GroupBy(document => new { document.Folder, document.Kind, document.Tags, document.MetadataKeys })
                .Select(group => new Group(
                    group.Key.Folder,
                    group.Key.Kind,
                    group.Key.Tags,
                    group.Key.MetadataKeys,
                    group.LongCount(),
                    group.Sum(document => document.Size),
                    group.Max(document => document.UpdatedAt)))
                .ToListAsync(cancellationToken);
        });

        var prefix = filter.FolderPrefix();
        var folders = Count(groups, group => SubfolderOf(group.Folder, prefix));
        return new()
        {
            Documents = groups.Sum(group => group.Documents),
            Size = groups.Sum(group => group.Size),
            Folders = { folders.OrderBy(folder => NameParts.Fold(folder.Value), StringComparer.Ordinal) },
            Tags = { Count(groups, group => LabelList.Split(group.Tags)) },
            Kinds = { Count(groups, group => [group.Kind]) },
            MetadataKeys = { Count(groups, group => LabelList.Split(group.MetadataKeys)) },
            UpdateTime = groups.Count == 0 ? null : Timestamp.FromDateTime(groups.Max(group => group.UpdatedAt)),
        };
    }

    private static string[] SubfolderOf(string folder, string prefix) =>
        folder.Length == prefix.Length ? [] : [folder[..folder.IndexOf('/', prefix.Length)]];

    private static IEnumerable<FacetCount> Count(List<Group> groups, Func<Group, string[]> valuesOf) => groups
        .SelectMany(valuesOf, (group, value) => (Value: value, group.Documents))
        .AggregateBy(entry => entry.Value, 0L, (sum, entry) => sum + entry.Documents)
        .OrderByDescending(count => count.Value)
        .ThenBy(count => count.Key, StringComparer.Ordinal)
        .Take(Paging.MaxItems)
        .Select(count => new FacetCount { Value = count.Key, Documents = count.Value });

    private sealed record Group(
        string Folder, string Kind, string Tags, string MetadataKeys, long Documents, long Size, DateTime UpdatedAt);
}
