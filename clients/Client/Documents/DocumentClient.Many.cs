using FabricRag.Contracts;

namespace FabricRag.Client;

// The calls on many documents at once.
public sealed partial class DocumentClient
{
    /// <summary>Lists the documents that pass a request's filter, in its order, through all pages.</summary>
    public IAsyncEnumerable<Document> ListAsync(ListDocumentsRequest request, CancellationToken cancellationToken = default)
    {
        ListDocumentsRequest PageAt(string token) =>
            token.Length == 0 ? request : new(request) { PageToken = token, Skip = 0, WithTotal = false };
        return _pipeline.ListAsync<ListDocumentsResponse, Document>(
            (token, call) => _documents.ListDocumentsAsync(PageAt(token), call),
            page => (page.Documents, page.NextPageToken),
            cancellationToken);
    }

    /// <summary>Counts the documents that pass a filter by folder, tag, kind and metadata key.</summary>
    public Task<DocumentFacets> GetFacetsAsync(
        string collection, DocumentFilter? filter = null, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(
            call => _documents.GetDocumentFacetsAsync(new() { Collection = collection, Filter = filter }, call), cancellationToken);

    /// <summary>Makes the same changes to many documents, and gives each one's job or the reason why it has none.</summary>
    /// <remarks>The work is queued as the result is read, so read it to its end.</remarks>
    public IAsyncEnumerable<DocumentOutcome> UpdateManyAsync(
        UpdateDocumentsRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => _documents.UpdateDocuments(request, call), cancellationToken)
            .SelectMany(reply => reply.Outcomes);

    /// <summary>Removes many documents, and gives each one's job or the reason why it has none.</summary>
    /// <remarks>The work is queued as the result is read, so read it to its end.</remarks>
    public IAsyncEnumerable<DocumentOutcome> DeleteManyAsync(
        DeleteDocumentsRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => _documents.DeleteDocuments(request, call), cancellationToken)
            .SelectMany(reply => reply.Outcomes);

    /// <summary>Lists the jobs of the uploads that were skipped as unreadable and not dismissed, newest first.</summary>
    public IAsyncEnumerable<Job> ListSkippedAsync(string collection, CancellationToken cancellationToken = default) =>
        _pipeline.ListAsync<ListJobsResponse, Job>(
            (token, call) => _documents.ListSkippedUploadsAsync(new() { Collection = collection, PageToken = token }, call),
            page => (page.Jobs, page.NextPageToken),
            cancellationToken);

    /// <summary>Takes these jobs off that list, or all with no ids, and gives how many there were.</summary>
    public async Task<int> DismissSkippedAsync(
        string collection, IEnumerable<string> jobIds, CancellationToken cancellationToken = default)
    {
        var request = new DismissSkippedUploadsRequest { Collection = collection, JobIds = { jobIds } };
        var reply = await _pipeline.CallAsync(call => _documents.DismissSkippedUploadsAsync(request, call), cancellationToken)
            .ConfigureAwait(false);
        return reply.Dismissed;
    }
}
