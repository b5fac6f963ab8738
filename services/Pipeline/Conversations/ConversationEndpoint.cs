using FabricRag.ServiceDefaults.Access;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Options;

namespace FabricRag.Pipeline.Conversations;

internal sealed class ConversationEndpoint(
    TurnRunner turns, ConversationStore conversations, IOptions<ConversationOptions> options)
    : ConversationService.ConversationServiceBase
{
    public override Task Converse(
        ConverseRequest request, IServerStreamWriter<ConverseResponse> responseStream, ServerCallContext context) =>
        turns.RunAsync(
            request,
            Caller.Of(context),
            AskRelay.CredentialsOf(context),
            response => responseStream.WriteAsync(response, context.CancellationToken),
            context.CancellationToken);

    public override Task<ConversationPolicy> GetConversationPolicy(
        GetConversationPolicyRequest request, ServerCallContext context) => Task.FromResult(new ConversationPolicy
        {
            Enabled = options.Value.SavesFor(Caller.Of(context)),
            Retention = Duration.FromTimeSpan(options.Value.Keep),
        });

    public override Task<ListConversationsResponse> ListConversations(
        ListConversationsRequest request, ServerCallContext context) =>
        conversations.ListAsync(request, Caller.Of(context), context.CancellationToken);

    public override async Task ReadConversation(
        ConversationRequest request,
        IServerStreamWriter<ReadConversationResponse> responseStream,
        ServerCallContext context)
    {
        var (caller, cancellationToken) = (Caller.Of(context), context.CancellationToken);
        var conversation = await conversations.GetAsync(request.Id, caller, cancellationToken);
        await responseStream.WriteAsync(new() { Conversation = conversation.ToMessage() }, cancellationToken);
        await foreach (var turn in conversations.ReadTurnsAsync(conversation, caller, cancellationToken))
        {
            await responseStream.WriteAsync(new() { Turn = turn }, cancellationToken);
        }
    }

    public override Task<Conversation> RenameConversation(RenameConversationRequest request, ServerCallContext context) =>
        conversations.RenameAsync(request.Id, request.Title, Caller.Of(context), context.CancellationToken);

    public override async Task<DeleteConversationsResponse> DeleteConversation(
        ConversationRequest request, ServerCallContext context)
    {
        await conversations.DeleteAsync(request.Id, Caller.Of(context), context.CancellationToken);
        return new() { Deleted = 1 };
    }

    public override async Task<DeleteConversationsResponse> DeleteAllConversations(
        DeleteAllConversationsRequest request, ServerCallContext context) =>
        new() { Deleted = await conversations.DeleteAllAsync(Caller.Of(context), context.CancellationToken) };
}
