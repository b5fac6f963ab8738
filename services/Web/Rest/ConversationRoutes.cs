using System.ComponentModel;
using System.Net.ServerSentEvents;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Http;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;

namespace FabricRag.Web.Rest;

internal static class ConversationRoutes
{
    public static void MapConversations(this RouteGroupBuilder api)
    {
        var asking = api.MapGroup("/collections/{collection}/converse").WithTags("Conversations");
        asking.MapPost("", ConverseAsync).WithName("converse")
            .WithSummary("Answers a question in a conversation, and saves the turn.");
        asking.MapPost("/stream", Stream).WithName("converseStream").WithSummary("Sends that answer as it is written.")
            .WithDescription("The events are those of askStream, but `answer` has the whole reply of converse.")
            .Produces<string>(contentType: EventStream.MediaType);

        var routes = api.MapGroup("/conversations").WithTags("Conversations");
        routes.MapGet("", ListAsync).WithName("listConversations").WithSummary("Lists the caller's conversations, latest first.");
        routes.MapDelete("", DeleteAllAsync).WithName("deleteAllConversations").WithSummary("Removes all of them.");
        routes.MapGet("/policy", PolicyAsync).WithName("getConversationPolicy")
            .WithSummary("Tells whether they are saved, and for how long.");
        routes.MapGet("/{id}", GetAsync).WithName("getConversation").WithSummary("Reads a conversation with its turns.");
        routes.MapPatch("/{id}", RenameAsync).WithName("renameConversation").WithSummary("Gives a conversation another title.");
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteConversation").WithSummary("Removes a conversation.");
    }

    private static async Task<ConverseResultJson> ConverseAsync(
        FabricRagClient client, string collection, ConverseRequestJson request, CancellationToken cancellationToken)
    {
        var replies = client.Conversations.ConverseAsync(request.ToRequest(collection), cancellationToken);
        return ConverseResultJson.From(request.Ask.Question, await replies.LastAsync(cancellationToken));
    }

    private static EventStream Stream(
        FabricRagClient client, string collection, ConverseRequestJson request, CancellationToken cancellationToken) => new(
        client.Conversations.ConverseAsync(request.ToRequest(collection), cancellationToken)
            .Where(reply => reply.Event.EventCase != AskResponse.EventOneofCase.None)
            .Select(reply => ToEvent(request.Ask.Question, reply)),
        failure => EventStream.Event(ProblemJson.From(failure), "error"));

    private static SseItem<string> ToEvent(string question, ConverseResponse reply) => reply.Event.Answer is null
        ? QueryRoutes.ToEvent(question, reply.Event)
        : EventStream.Event(ConverseResultJson.From(question, reply), "answer");

    private static async Task<ConversationListJson> ListAsync(
        FabricRagClient client,
        [Description("Only those that have asked this collection.")] string? collection,
        [AsParameters] PageQuery page,
        CancellationToken cancellationToken)
    {
        var found = await client.Conversations.ListPageAsync(
            new() { Collection = collection ?? "", PageSize = page.Size ?? 0, PageToken = page.Token ?? "" }, cancellationToken);
        return new([.. found.Conversations.Select(ConversationJson.From)], found.NextPageToken.OrNull());
    }

    private static async Task<ConversationPolicyJson> PolicyAsync(FabricRagClient client, CancellationToken cancellationToken)
    {
        var policy = await client.Conversations.GetPolicyAsync(cancellationToken);
        return new(policy.Enabled, policy.Retention.ToTimeSpan().TotalDays);
    }

    private static async Task<SavedConversationJson> GetAsync(
        FabricRagClient client, string id, CancellationToken cancellationToken) =>
        SavedConversationJson.From(await client.Conversations.GetAsync(id, cancellationToken));

    private static async Task<ConversationJson> RenameAsync(
        FabricRagClient client, string id, ConversationChangeJson change, CancellationToken cancellationToken) =>
        ConversationJson.From(await client.Conversations.RenameAsync(id, change.Title ?? "", cancellationToken));

    private static async Task<NoContent> DeleteAsync(FabricRagClient client, string id, CancellationToken cancellationToken)
    {
        await client.Conversations.DeleteAsync(id, cancellationToken);
        return TypedResults.NoContent();
    }

    // A path whose id was left empty by mistake leads here too.
    private static async Task<DeletedJson> DeleteAllAsync(
        FabricRagClient client, [Description("Must be true.")] bool? all, CancellationToken cancellationToken) => all == true
        ? new(await client.Conversations.DeleteAllAsync(cancellationToken))
        : throw DomainErrors.InvalidArgument("all", "Name a conversation, or add ?all=true to delete them all.");
}
