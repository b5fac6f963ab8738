using System.Runtime.CompilerServices;
using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Listing;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Documents;

/// <summary>Changes or deletes many documents, a page to a transaction, so that other writes go on meanwhile.</summary>
internal sealed class BulkEditor(CatalogStore catalog)
{
    private const int PageSize = 200;

    // More would keep other people's small uploads waiting.
    private const int MostExpress = 16;

    public IAsyncEnumerable<ChangeDocumentsResponse> UpdateAsync(
        string collection, UpdateDocumentsRequest request, Viewer viewer, CancellationToken cancellationToken)
    {
        DocumentSettings Change(DocumentSettings settings)
        {
            var changed = DocumentEditor.Change(settings, request.Changes ?? new());
            var tags = changed.Tags.Concat(request.AddTags).Except(request.RemoveTags).ToList();
            changed.Tags.Clear();
            changed.Tags.Add(tags);
            return DocumentRules.Normalize(changed);
        }

        // A change that no document could take fails the call, before any is queued.
        Change(new());
        var express = request.Selection?.Names.Count is > 0 and <= MostExpress;
        return ChangeAsync(
            collection,
            request.Selection,
            viewer,
            (db, document) => document.Status == DocumentStatus.Deleting
                ? throw DomainErrors.FailedPrecondition("The document is being deleted.")
                : db.RebuildAsync(document, Change, express),
            cancellationToken);
    }

    public IAsyncEnumerable<ChangeDocumentsResponse> DeleteAsync(
        string collection, DocumentSelection? selection, Viewer viewer, CancellationToken cancellationToken) =>
        ChangeAsync(collection, selection, viewer, (db, document) => db.DeleteAsync(document), cancellationToken);

    private async IAsyncEnumerable<ChangeDocumentsResponse> ChangeAsync(
        string collection,
        DocumentSelection? selection,
        Viewer viewer,
        Func<CatalogContext, DocumentRecord, Task<JobRecord>> change,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        foreach (var names in (await SelectAsync(collection, selection, viewer, cancellationToken)).Chunk(PageSize))
        {
            var outcomes = names.ToDictionary(name => name, name => new DocumentOutcome
            {
                Name = name,
                Error = $"Collection '{collection}' has no document of that name.",
            });
            var jobs = await catalog.WriteAsync(async db =>
            {
                var valid = names.Where(name => DocumentRules.CheckName(name) is null).ToList();
                var opened = await db.OpenDocumentsAsync(collection, valid, cancellationToken);
                List<JobRecord> queued = [];
                foreach (var document in opened.Where(found => !found.Collection.Deleting && found.IsVisibleTo(viewer)))
                {
                    try
                    {
                        queued.Add((await change(db, document)).ShownTo(viewer));
                    }
                    catch (DomainException refusal)
                    {
                        outcomes[document.Name].Error = refusal.Message;
                    }
                }

                return queued;
            }, cancellationToken);

            jobs.ForEach(job => outcomes[job.DocumentName].Job = job.ToMessage());
            yield return new() { Outcomes = { names.Select(name => outcomes[name]) } };
        }
    }

    /// <summary>The names are fixed at the start, so that a document which is uploaded meanwhile is left alone.</summary>
    private async Task<List<string>> SelectAsync(
        string collection, DocumentSelection? selection, Viewer viewer, CancellationToken cancellationToken)
    {
        var hasNames = selection?.Names.Count > 0;
        if (selection is null || hasNames == (selection.Filter is not null) || selection.Names.Count > Paging.MaxItems)
        {
            throw DomainErrors.InvalidArgument("selection", $"Give either 1 to {Paging.MaxItems} names, or a filter.");
        }

        if (hasNames)
        {
            return [.. selection.Names.Distinct()];
        }

        return await catalog.ReadAsync(async db =>
        {
            var documents = await db.VisibleDocumentsAsync(collection, viewer, cancellationToken);
            return await documents.Passing(selection.Filter)
                .Select(document => document.Name)
                .OrderBy(name => name)
                .ToListAsync(cancellationToken);
        });
    }
}
