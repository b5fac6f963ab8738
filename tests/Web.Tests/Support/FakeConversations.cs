using Grpc.Core;

namespace FabricRag.Web.Tests.Support;

/// <summary>Pipeline with saving turned off, which passes each question on to Query.</summary>
internal sealed class FakeConversations(FakeQuery query) : ConversationService.ConversationServiceBase
{
    public override Task Converse(ConverseRequest request, IServerStreamWriter<ConverseResponse> responseStream, ServerCallContext context) =>
        query.AnswerAsync(request.Ask, next => responseStream.WriteAsync(new() { Event = next }), context);

    public override Task<ConversationPolicy> GetConversationPolicy(GetConversationPolicyRequest request, ServerCallContext context) =>
        Task.FromResult(new ConversationPolicy());

    public override Task<ListConversationsResponse> ListConversations(ListConversationsRequest request, ServerCallContext context) =>
        Task.FromResult(new ListConversationsResponse());
}
