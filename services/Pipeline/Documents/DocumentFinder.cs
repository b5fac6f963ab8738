using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Listing;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Documents;

/// <summary>Looks documents up. One that the viewer may not see is treated as absent.</summary>
internal sealed class DocumentFinder(CatalogStore catalog)
{
    /// <summary>Finds a document for a write to change.</summary>
    public static async Task<DocumentRecord> OpenAsync(
        CatalogContext db, string collection, string name, Viewer viewer, CancellationToken cancellationToken)
    {
        RequireName(collection, name);
        var found = await db.OpenDocumentsAsync(collection, [name], cancellationToken);
        return found.Find(document => !document.Collection.Deleting && document.IsVisibleTo(viewer))
            ?? throw NotFound(collection);
    }

    public async Task<DocumentRecord> FindAsync(
        string collection, string name, Viewer viewer, CancellationToken cancellationToken)
    {
        RequireName(collection, name);
        var found = await catalog.ReadAsync(db => LoadAsync(
            db,
            db.DocumentsOf(collection).Where(document => document.Name == name && !document.Collection.Deleting),
            cancellationToken));
        return found.Find(document => document.IsVisibleTo(viewer)) ?? throw NotFound(collection);
    }

    public async Task<ListDocumentsResponse> ListAsync(
        string collection, ListDocumentsRequest request, Viewer viewer, CancellationToken cancellationToken)
    {
        if (request.Skip < 0)
        {
            throw DomainErrors.InvalidArgument("skip", "The number of documents to pass over cannot be negative.");
        }

        async Task<IQueryable<DocumentRecord>> PassingAsync(CatalogContext db) =>
            (await db.VisibleDocumentsAsync(collection, viewer, cancellationToken)).Passing(request.Filter);

        var sorting = new DocumentSorting(request.Order, request.Descending);
        var (documents, next) = await Paging.ReadAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => catalog.ReadAsync(async db =>
            {
                var page = sorting.After(await PassingAsync(db), after).Skip(request.Skip).Take(count);
                return await LoadAsync(db, page.Include(document => document.Versions), cancellationToken);
            }),
            sorting.KeyOf,
            _ => true);
        var total = request.WithTotal
            ? await catalog.ReadAsync(async db => await (await PassingAsync(db)).LongCountAsync(cancellationToken))
            : 0;
        return new()
        {
            Documents = { documents.Select(document => document.ToMessage()) },
            NextPageToken = next,
            TotalSize = total,
        };
    }

    private static void RequireName(string collection, string name)
    {
        if (DocumentRules.CheckName(name) is not null)
        {
            throw NotFound(collection);
        }
    }

    private static DomainException NotFound(string collection) =>
        DomainErrors.NotFound($"Collection '{collection}' has no document of that name.");

    /// <summary>Reads documents, each with the job that it waits for.</summary>
    private static async Task<List<DocumentRecord>> LoadAsync(
        CatalogContext db, IQueryable<DocumentRecord> query, CancellationToken cancellationToken)
    {
        var documents = await query.ToListAsync(cancellationToken);
        var busy = documents.Where(document => document.Status is DocumentStatus.Pending or DocumentStatus.Deleting)
            .ToDictionary(document => document.JobId);
        if (busy.Count > 0)
        {
            var ids = busy.Keys.ToList();
            var jobs = await db.Jobs.Where(job => ids.Contains(job.Id)).ToListAsync(cancellationToken);
            jobs.ForEach(job => busy[job.Id].Jobs.Add(job));
        }

        return documents;
    }
}
