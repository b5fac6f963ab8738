using FabricRag.Client.Calls;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Client;

/// <summary>Asks questions in conversations, which the stack saves for the caller alone.</summary>
public sealed class ConversationClient
{
    private readonly Service _pipeline;
    private readonly ConversationService.ConversationServiceClient _conversations;

    internal ConversationClient(Service pipeline) => (_pipeline, _conversations) = (pipeline, new(pipeline.Invoker));

    /// <summary>
    /// Answers as <see cref="FabricRagClient.AskStreamingAsync"/> does, with the conversation as history. The last event
    /// has the whole answer and, if the turn was saved, the conversation and the turn's id.
    /// </summary>
    public IAsyncEnumerable<ConverseResponse> ConverseAsync(
        ConverseRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => _conversations.Converse(request, call), cancellationToken);

    /// <summary>Tells whether the caller's conversations are saved, and for how long.</summary>
    public Task<ConversationPolicy> GetPolicyAsync(CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _conversations.GetConversationPolicyAsync(new(), call), cancellationToken);

    /// <summary>Lists the caller's conversations, latest first. Here an empty collection means all.</summary>
    public IAsyncEnumerable<Conversation> ListAsync(string collection = "", CancellationToken cancellationToken = default) =>
        _pipeline.ListAsync<ListConversationsResponse, Conversation>(
            (token, call) => _conversations.ListConversationsAsync(new() { Collection = collection, PageToken = token }, call),
            page => (page.Conversations, page.NextPageToken),
            cancellationToken);

    /// <summary>Gives one page of that list, for a caller that pages by itself.</summary>
    public Task<ListConversationsResponse> ListPageAsync(
        ListConversationsRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _conversations.ListConversationsAsync(request, call), cancellationToken);

    /// <summary>Reads a conversation. An answer from a document that is out of the caller's reach is withheld.</summary>
    public async Task<SavedConversation> GetAsync(string id, CancellationToken cancellationToken = default)
    {
        var parts = await _pipeline.StreamAsync(call => _conversations.ReadConversation(new() { Id = id }, call), cancellationToken)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var conversation = parts.FirstOrDefault()?.Conversation
            ?? throw new RpcException(new(StatusCode.Internal, "The stack ended its reply without the conversation."));
        return new(conversation, [.. parts.Select(part => part.Turn).OfType<SavedTurn>()]);
    }

    /// <summary>Gives a conversation another title.</summary>
    public Task<Conversation> RenameAsync(string id, string title, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _conversations.RenameConversationAsync(new() { Id = id, Title = title }, call), cancellationToken);

    /// <summary>Removes a conversation with all its text.</summary>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _conversations.DeleteConversationAsync(new() { Id = id }, call), cancellationToken);

    /// <summary>Removes all of the caller's conversations, and gives how many there were.</summary>
    public async Task<int> DeleteAllAsync(CancellationToken cancellationToken = default)
    {
        var reply = await _pipeline.CallAsync(call => _conversations.DeleteAllConversationsAsync(new(), call), cancellationToken)
            .ConfigureAwait(false);
        return reply.Deleted;
    }
}
