using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Listing;

/// <summary>Narrows a collection's documents inside the database.</summary>
internal static class DocumentQueries
{
    private const int MostTerms = 50;

    /// <summary>The documents that a viewer may see, without their versions.</summary>
    public static async Task<IQueryable<DocumentRecord>> VisibleDocumentsAsync(
        this CatalogContext db, string collection, Viewer viewer, CancellationToken cancellationToken)
    {
        var documents = db.Documents.Where(document => document.CollectionName == collection);
        if (viewer.Unrestricted)
        {
            return documents;
        }

        // Documents share few audiences. One that appears after this query admits nobody.
        var audiences = await documents.Where(document => document.Audience != "")
            .Select(document => document.Audience)
            .Distinct()
            .ToListAsync(cancellationToken);
        var admitting = audiences.FindAll(viewer.IsIn);
        return documents.Where(
            document => document.Audience == "" || EF.Parameter(admitting).Contains(document.Audience));
    }

    /// <summary>The filter's folder as <see cref="DocumentRecord.Folder"/> has it.</summary>
    public static string FolderPrefix(this DocumentFilter? filter)
    {
        var path = filter?.Folder.Trim('/') ?? "";
        return path.Length == 0 ? "" : $"{path}/";
    }

    public static IQueryable<DocumentRecord> Passing(this IQueryable<DocumentRecord> documents, DocumentFilter? filter)
    {
        if (filter is null)
        {
            return documents;
        }

        var words = NameParts.Fold(filter.NameContains).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        Check("filter.name_contains", words);
        Check("filter.tags", filter.Tags);
        Check("filter.kinds", filter.Kinds);
        Check("filter.folder", [filter.Folder]);

        documents = documents.InFolder(filter.FolderPrefix(), filter.DirectOnly).UpdatedIn(filter);
        foreach (var word in words)
        {
            documents = documents.Where(document => document.FoldedName.Contains(word));
        }

        foreach (var tag in filter.Tags.Select(LabelList.Of))
        {
            documents = documents.Where(document => document.Tags.Contains(tag));
        }

        if (filter.Statuses.Count > 0)
        {
            var statuses = filter.Statuses.Distinct().ToList();
            documents = documents.Where(document => statuses.Contains(document.Status));
        }

        if (filter.Kinds.Count > 0)
        {
            var kinds = filter.Kinds.Select(kind => kind.TrimStart('.').ToLowerInvariant()).ToList();
            documents = documents.Where(document => kinds.Contains(document.Kind));
        }

        return documents;
    }

    private static IQueryable<DocumentRecord> InFolder(
        this IQueryable<DocumentRecord> documents, string prefix, bool directOnly)
    {
        if (directOnly)
        {
            return documents.Where(document => document.Folder == prefix);
        }

        // StartsWith would become LIKE, which ignores case on SQLite. Both databases count code points.
        var length = prefix.EnumerateRunes().Count();
        return length == 0 ? documents : documents.Where(document => document.Folder.Substring(0, length) == prefix);
    }

    private static IQueryable<DocumentRecord> UpdatedIn(this IQueryable<DocumentRecord> documents, DocumentFilter filter)
    {
        if (filter.UpdatedSince is not null)
        {
            var since = TimeOf("filter.updated_since", filter.UpdatedSince);
            documents = documents.Where(document => document.UpdatedAt >= since);
        }

        if (filter.UpdatedBefore is not null)
        {
            var before = TimeOf("filter.updated_before", filter.UpdatedBefore);
            documents = documents.Where(document => document.UpdatedAt < before);
        }

        return documents;
    }

    private static DateTime TimeOf(string field, Timestamp time) =>
        time.ToDateTimeOrNull() ?? throw DomainErrors.InvalidArgument(field, "This is not a valid time.");

    private static void Check(string field, IList<string> terms)
    {
        if (terms.Count > MostTerms || terms.Any(term => term.Any(char.IsControl)))
        {
            throw DomainErrors.InvalidArgument(
                field, $"A field of a filter has up to {MostTerms} words or values, and no control characters.");
        }
    }
}
