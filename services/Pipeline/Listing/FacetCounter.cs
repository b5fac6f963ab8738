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
        // Grouped by all four at once, there would be nearly as many groups as documents.
        var (folders, labels) = await catalog.ReadAsync(async db =>
        {
            var documents = (await db.VisibleDocumentsAsync(collection, viewer, cancellationToken)).Passing(filter);
            var byFolder = await documents.GroupBy(document => document.Folder)
                .Select(group => new
                {
                    Path = group.Key,
                    Documents = group.LongCount(),
                    Size = group.Sum(document => document.Size),
                    UpdatedAt = group.Max(document => document.UpdatedAt),
                })
                .ToListAsync(cancellationToken);
            var byLabels = await documents.GroupBy(document => new { document.Kind, document.Tags, document.MetadataKeys })
                .Select(group => new { group.Key.Kind, group.Key.Tags, group.Key.MetadataKeys, Documents = group.LongCount() })
                .ToListAsync(cancellationToken);
            return (byFolder, byLabels);
        });

        var prefix = filter.FolderPrefix();
        var subfolders = Count(folders.Select(folder => (SubfolderOf(folder.Path, prefix), folder.Documents)));
        return new()
        {
            Documents = folders.Sum(folder => folder.Documents),
            Size = folders.Sum(folder => folder.Size),
            Folders = { subfolders.OrderBy(folder => NameParts.Fold(folder.Value), StringComparer.Ordinal) },
            Tags = { Count(labels.Select(group => (LabelList.Split(group.Tags), group.Documents))) },
            Kinds = { Count(labels.Select(group => (new[] { group.Kind }, group.Documents))) },
            MetadataKeys = { Count(labels.Select(group => (LabelList.Split(group.MetadataKeys), group.Documents))) },
            UpdateTime = folders.Count == 0 ? null : Timestamp.FromDateTime(folders.Max(folder => folder.UpdatedAt)),
        };
    }

    private static string[] SubfolderOf(string folder, string prefix) =>
        folder.Length == prefix.Length ? [] : [folder[..folder.IndexOf('/', prefix.Length)]];

    private static IEnumerable<FacetCount> Count(IEnumerable<(string[] Values, long Documents)> groups) => groups
        .SelectMany(group => group.Values, (group, value) => (Value: value, group.Documents))
        .AggregateBy(entry => entry.Value, 0L, (sum, entry) => sum + entry.Documents)
        .OrderByDescending(count => count.Value)
        .ThenBy(count => count.Key, StringComparer.Ordinal)
        .Take(Paging.MaxItems)
        .Select(count => new FacetCount { Value = count.Key, Documents = count.Value });
}
