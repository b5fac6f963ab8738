using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using Google.Protobuf.Collections;

namespace FabricRag.Pipeline.Documents;

/// <summary>The changes to a document that need no new file.</summary>
internal sealed class DocumentEditor(CatalogStore catalog)
{
    public async Task<Job> UpdateAsync(
        string collection, UpdateDocumentRequest request, Viewer viewer, CancellationToken cancellationToken)
    {
        var job = await catalog.WriteAsync(async db =>
        {
            var document = await DocumentFinder.OpenAsync(db, collection, request.Name, viewer, cancellationToken);
            if (document.Status == DocumentStatus.Deleting)
            {
                throw DomainErrors.FailedPrecondition("The document is being deleted.");
            }

            var queued = await db.RebuildAsync(document, settings => Change(settings, request), express: true);
            return queued.ShownTo(viewer);
        }, cancellationToken);
        return job.ToMessage();
    }

    public async Task<Job> DeleteAsync(
        string collection, string name, Viewer viewer, CancellationToken cancellationToken)
    {
        var job = await catalog.WriteAsync(
            async db => await db.DeleteAsync(
                await DocumentFinder.OpenAsync(db, collection, name, viewer, cancellationToken)),
            cancellationToken);
        return job.ToMessage();
    }

    public static DocumentSettings Change(DocumentSettings settings, UpdateDocumentRequest request)
    {
        Replace(settings.Tags, request.Tags);
        Replace(settings.Readers, request.Readers);
        MetadataRules.Change(settings.Metadata, request);
        if (request.HasSourceUrl)
        {
            settings.SourceUrl = request.SourceUrl;
        }

        return DocumentRules.Normalize(settings);
    }

    private static void Replace(RepeatedField<string> values, StringList? replacement)
    {
        if (replacement is not null)
        {
            values.Clear();
            values.Add(replacement.Values);
        }
    }
}
