using System.Net.Mime;
using FabricRag.Client;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Http.HttpResults;

namespace FabricRag.Web.Rest;

internal static class FeedbackRoutes
{
    public static void MapFeedback(this RouteGroupBuilder api)
    {
        api.MapPost("/feedback", SendAsync).WithTags("Feedback").WithName("sendFeedback")
            .WithSummary("Says whether an answer helped.");

        var routes = api.MapGroup("/collections/{collection}/feedback").WithTags("Feedback");
        routes.MapGet("", ListAsync).WithName("listFeedback")
            .WithSummary("Lists the questions that were refused or marked unhelpful, for writers.");
        routes.MapGet("/export", Export).WithName("exportFeedback").WithSummary("Sends them as a questions.jsonl for eval.")
            .Produces<Stream>(contentType: MediaTypeNames.Application.Octet);
        routes.MapPatch("/{id}", UpdateAsync).WithName("updateFeedback").WithSummary("Gives an entry its right passage.");
        routes.MapDelete("/{id}", DeleteAsync).WithName("deleteFeedback").WithSummary("Removes an entry.");
    }

    private static async Task<SentFeedbackJson> SendAsync(
        FabricRagClient client, SendFeedbackJson request, CancellationToken cancellationToken) =>
        new((await client.Feedback.SendAsync(request.ToRequest(), cancellationToken)).SharedWith);

    private static async Task<FeedbackListJson> ListAsync(
        FabricRagClient client, string collection, [AsParameters] PageQuery page, CancellationToken cancellationToken)
    {
        var found = await client.Feedback.ListPageAsync(
            new() { Collection = collection, PageSize = page.Size ?? 0, PageToken = page.Token ?? "" }, cancellationToken);
        return new([.. found.Entries.Select(FeedbackEntryJson.From)], found.NextPageToken.OrNull());
    }

    private static PushStreamHttpResult Export(
        FabricRagClient client, HttpResponse response, string collection, CancellationToken cancellationToken) =>
        ContentRoutes.Attachment(response, "questions.jsonl", body => client.Feedback.ExportAsync(collection, body, cancellationToken));

    private static async Task<FeedbackEntryJson> UpdateAsync(
        FabricRagClient client, string collection, string id, FeedbackChangeJson change, CancellationToken cancellationToken) =>
        FeedbackEntryJson.From(await client.Feedback.UpdateAsync(
            new() { Collection = collection, Id = id, Passage = change.Passage?.ToPassage() }, cancellationToken));

    private static async Task<NoContent> DeleteAsync(
        FabricRagClient client, string collection, string id, CancellationToken cancellationToken) =>
        await client.Feedback.DeleteAsync(collection, [id], cancellationToken) > 0
            ? TypedResults.NoContent()
            : throw DomainErrors.NotFound($"Collection '{collection}' has no feedback with this id.");
}
