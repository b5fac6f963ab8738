using FabricRag.Client.Calls;
using FabricRag.Contracts;

namespace FabricRag.Client;

/// <summary>Says whether answers helped. For a collection's writers, it shows the questions that went wrong.</summary>
public sealed class FeedbackClient
{
    private const int MostIds = 1000;

    // The longest entries then stay under the 4 MB of a request.
    private const int EntriesInImport = 10;

    private readonly Service _pipeline;
    private readonly FeedbackService.FeedbackServiceClient _feedback;

    internal FeedbackClient(Service pipeline) => (_pipeline, _feedback) = (pipeline, new(pipeline.Invoker));

    /// <summary>Says whether an answer helped, in place of what the caller said of it before.</summary>
    public Task<SendFeedbackResponse> SendAsync(SendFeedbackRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _feedback.SendFeedbackAsync(request, call), cancellationToken);

    /// <summary>Lists the questions that were refused or marked unhelpful, newest first.</summary>
    public IAsyncEnumerable<FeedbackEntry> ListAsync(string collection, CancellationToken cancellationToken = default) =>
        _pipeline.ListAsync<ListFeedbackResponse, FeedbackEntry>(
            (token, call) => _feedback.ListFeedbackAsync(new() { Collection = collection, PageToken = token }, call),
            page => (page.Entries, page.NextPageToken),
            cancellationToken);

    /// <summary>Gives one page of that list, for a caller that pages by itself.</summary>
    public Task<ListFeedbackResponse> ListPageAsync(ListFeedbackRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _feedback.ListFeedbackAsync(request, call), cancellationToken);

    /// <summary>Gives an entry its right passage.</summary>
    public Task<FeedbackEntry> UpdateAsync(UpdateFeedbackRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _feedback.UpdateFeedbackAsync(request, call), cancellationToken);

    /// <summary>Removes entries, and gives how many of them there were.</summary>
    public async Task<int> DeleteAsync(string collection, IEnumerable<string> ids, CancellationToken cancellationToken = default)
    {
        var deleted = 0;
        foreach (var some in ids.Chunk(MostIds))
        {
            var request = new DeleteFeedbackRequest { Collection = collection, Ids = { some } };
            var reply = await _pipeline.CallAsync(call => _feedback.DeleteFeedbackAsync(request, call), cancellationToken)
                .ConfigureAwait(false);
            deleted += reply.Deleted;
        }

        return deleted;
    }

    /// <summary>Writes the entries to a stream, as a questions.jsonl for <c>fabricrag eval</c>.</summary>
    public async Task ExportAsync(string collection, Stream destination, CancellationToken cancellationToken = default)
    {
        var request = new ExportFeedbackRequest { Collection = collection };
        var frames = _pipeline.StreamAsync(call => _feedback.ExportFeedback(request, call), cancellationToken);
        await foreach (var frame in frames.ConfigureAwait(false))
        {
            await destination.WriteAsync(frame.Data.Memory, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Puts back entries that were listed earlier, and gives how many were new and had their documents.</summary>
    public async Task<int> ImportAsync(
        string collection, IEnumerable<FeedbackEntry> entries, CancellationToken cancellationToken = default)
    {
        var imported = 0;
        foreach (var some in entries.Chunk(EntriesInImport))
        {
            var request = new ImportFeedbackRequest { Collection = collection, Entries = { some } };
            var reply = await _pipeline.CallAsync(call => _feedback.ImportFeedbackAsync(request, call), cancellationToken)
                .ConfigureAwait(false);
            imported += reply.Imported;
        }

        return imported;
    }
}
