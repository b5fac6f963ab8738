using System.Net.ServerSentEvents;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Http;
using FabricRag.Web.Rest.Models;

namespace FabricRag.Web.Rest;

internal static class QueryRoutes
{
    public static void MapQueries(this RouteGroupBuilder collection)
    {
        var routes = collection.MapGroup("").WithTags("Queries");
        routes.MapPost("/search", SearchAsync).WithName("search").WithSummary("Finds the chunks that fit a query best.");
        routes.MapPost("/ask", AskAsync).WithName("ask").WithSummary("Answers a question with citations, or says \"I don't know\".");
        routes.MapPost("/ask/stream", Stream).WithName("askStream").WithSummary("Sends an answer as it is written.")
            .WithDescription("The events are `sources` once, any number of `text`, then `answer`, which has the last word, or `error`. "
                + "With `stream_steps`, any number of `step` come first.")
            .Produces<string>(contentType: EventStream.MediaType);
    }

    public static async Task<SearchResultJson> SearchAsync(FabricRagClient client, string collection, SearchRequestJson request, CancellationToken cancellationToken)
    {
        var found = await client.SearchWithWarningsAsync(request.ToRequest(collection), cancellationToken);
        return new(request.Query, [.. found.Hits.Select(HitJson.From)], found.Warnings);
    }

    public static async Task<AnswerJson> AskAsync(FabricRagClient client, string collection, AskRequestJson request, CancellationToken cancellationToken) =>
        AnswerJson.From(request.Question, await client.AskAsync(request.ToRequest(collection), cancellationToken));

    private static EventStream Stream(FabricRagClient client, string collection, AskRequestJson request, CancellationToken cancellationToken) => new(
        client.AskStreamingAsync(request.ToRequest(collection), cancellationToken)
            .Where(reply => reply.EventCase != AskResponse.EventOneofCase.None)
            .Select(reply => ToEvent(request.Question, reply)),
        failure => EventStream.Event(ProblemJson.From(failure), "error"));

    public static SseItem<string> ToEvent(string question, AskResponse reply) => reply.EventCase switch
    {
        AskResponse.EventOneofCase.Sources => EventStream.Event(new { Hits = reply.Sources.Hits.Select(HitJson.From) }, "sources"),
        AskResponse.EventOneofCase.Text => EventStream.Event(new { reply.Text }, "text"),
        AskResponse.EventOneofCase.Step => EventStream.Event(StepJson.From(reply.Step), "step"),
        _ => EventStream.Event(AnswerJson.From(question, reply.Answer), "answer"),
    };
}
