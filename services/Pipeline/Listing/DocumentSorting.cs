using System.Linq.Expressions;
using FabricRag.Pipeline.Catalog;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Listing;

#pragma warning disable CA1309, CA1310 // The database compares, in the same order that it sorts.

/// <summary>An order of documents, with the keys by which a listing goes on after one of them.</summary>
internal sealed class DocumentSorting(DocumentOrder order, bool descending)
{
    public string KeyOf(DocumentRecord document) => order switch
    {
        DocumentOrder.UpdateTime => Paging.KeyOf(document.UpdatedAt.Ticks, document.Name),
        DocumentOrder.CreateTime => Paging.KeyOf(document.CreatedAt.Ticks, document.Name),
        DocumentOrder.Size => Paging.KeyOf(document.Size, document.Name),
        _ => document.Name,
    };

    /// <summary>The documents in this order, from the one after a key. Null is the start.</summary>
    public IQueryable<DocumentRecord> After(IQueryable<DocumentRecord> documents, string? key) => order switch
    {
        DocumentOrder.Unspecified => ByStoredName(documents, key),
        DocumentOrder.Name => Sort(AfterName(documents, key), document => document.FoldedName),
        DocumentOrder.UpdateTime => ByTime(documents, nameof(DocumentRecord.UpdatedAt), key),
        DocumentOrder.CreateTime => ByTime(documents, nameof(DocumentRecord.CreatedAt), key),
        DocumentOrder.Size => Sort(AfterSize(documents, key), document => document.Size),
        _ => throw DomainErrors.InvalidArgument("order", "No such order is known."),
    };

    private IQueryable<DocumentRecord> ByStoredName(IQueryable<DocumentRecord> documents, string? name)
    {
        if (descending)
        {
            return documents.Where(document => name == null || document.Name.CompareTo(name) < 0)
                .OrderByDescending(document => document.Name);
        }

        return documents.Where(document => name == null || document.Name.CompareTo(name) > 0)
            .OrderBy(document => document.Name);
    }

    private IQueryable<DocumentRecord> AfterName(IQueryable<DocumentRecord> documents, string? name)
    {
        if (name is null)
        {
            return documents;
        }

        var folded = NameParts.Fold(name);
        return descending
            ? documents.Where(document => document.FoldedName.CompareTo(folded) < 0
                || (document.FoldedName == folded && document.Name.CompareTo(name) < 0))
            : documents.Where(document => document.FoldedName.CompareTo(folded) > 0
                || (document.FoldedName == folded && document.Name.CompareTo(name) > 0));
    }

    private IQueryable<DocumentRecord> AfterSize(IQueryable<DocumentRecord> documents, string? key)
    {
        if (key is null)
        {
            return documents;
        }

        var (size, name) = Paging.ParseKey(key);
        return descending
            ? documents.Where(document => document.Size < size
                || (document.Size == size && document.Name.CompareTo(name) < 0))
            : documents.Where(document => document.Size > size
                || (document.Size == size && document.Name.CompareTo(name) > 0));
    }

    private IQueryable<DocumentRecord> ByTime(IQueryable<DocumentRecord> documents, string column, string? key)
    {
        if (key is not null)
        {
            var (time, name) = Paging.ParseTimeKey(key);
            documents = descending
                ? documents.Where(document => EF.Property<DateTime>(document, column) < time
                    || (EF.Property<DateTime>(document, column) == time && document.Name.CompareTo(name) < 0))
                : documents.Where(document => EF.Property<DateTime>(document, column) > time
                    || (EF.Property<DateTime>(document, column) == time && document.Name.CompareTo(name) > 0));
        }

        return Sort(documents, document => EF.Property<DateTime>(document, column));
    }

    private IQueryable<DocumentRecord> Sort<TKey>(
        IQueryable<DocumentRecord> documents, Expression<Func<DocumentRecord, TKey>> key) => descending
        ? documents.OrderByDescending(key).ThenByDescending(document => document.Name)
        : documents.OrderBy(key).ThenBy(document => document.Name);
}
