using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Http;

namespace FabricRag.Web.OpenAI;

/// <summary>OpenAI's chat API, in which a model is a collection.</summary>
internal static class OpenAIRoutes
{
    public const string Prefix = "/v1";

    public static void MapOpenAI(this WebApplication app)
    {
        var routes = app.MapGroup(Prefix).ExcludeFromDescription();
        routes.MapGet("/models", ListModelsAsync);
        routes.MapGet("/models/{model}", GetModelAsync);
        routes.MapPost("/chat/completions", CompleteAsync);
    }

    private static async Task<object> ListModelsAsync(FabricRagClient client, CancellationToken cancellationToken) =>
        new { @object = "list", data = (await client.Collections.ListAsync(cancellationToken)).Select(ToModel) };

    private static async Task<object> GetModelAsync(FabricRagClient client, string model, CancellationToken cancellationToken) =>
        ToModel((await client.Collections.ListAsync(cancellationToken)).FirstOrDefault(collection => collection.Name == model) ?? throw DomainErrors.NoSuchCollection(model));

    private static object ToModel(Collection collection) =>
        new { id = collection.Name, @object = "model", created = collection.CreateTime?.Seconds ?? 0, owned_by = "fabricrag" };

    private static async Task<IResult> CompleteAsync(FabricRagClient client, TimeProvider time, ChatRequest chat, CancellationToken cancellationToken)
    {
        var request = chat.ToRequest();
        var reply = new ChatReply(chat.Model!, time.GetUtcNow());
        var content = new ChatContent(spansCollections: request.Collections.Count > 0);
        if (chat.Stream == true)
        {
            var events = client.AskStreamingAsync(request, cancellationToken);
            var chunks = ToChunksAsync(events, reply, content, chat.StreamOptions?.IncludeUsage == true, cancellationToken);
            return new EventStream(chunks, failure => EventStream.Event(ChatError.From(failure)));
        }

        var answer = await client.AskAsync(request, cancellationToken);
        return Results.Json(reply.Whole(content.Finish(answer), answer));
    }

    private static async IAsyncEnumerable<SseItem<string>> ToChunksAsync(
        IAsyncEnumerable<AskResponse> events,
        ChatReply reply,
        ChatContent content,
        bool withUsage,
        [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var generating = false;
        await foreach (var next in events.WithCancellation(cancellationToken))
        {
            // Quotes wait for their citations, so that each can be marked with its source.
            generating |= next.Sources is { Generating: true };
            if (next.HasText && generating)
            {
                yield return EventStream.Event(reply.Piece(content.Add(next.Text)));
            }
            else if (next.Answer is { } answer)
            {
                yield return EventStream.Event(reply.Piece(content.Finish(answer)));
                yield return EventStream.Event(reply.End(answer));
                if (withUsage)
                {
                    yield return EventStream.Event(reply.Usage(answer));
                }
            }
        }

        yield return new("[DONE]");
    }
}
