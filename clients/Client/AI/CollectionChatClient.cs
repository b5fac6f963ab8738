using System.Runtime.CompilerServices;
using System.Text;
using FabricRag.Contracts;
using Microsoft.Extensions.AI;

namespace FabricRag.Client;

/// <summary>Ask, in the shape of a chat model. System messages, tools and sampling options have no effect.</summary>
internal sealed class CollectionChatClient(FabricRagClient client, string collection) : IChatClient
{
    public async Task<ChatResponse> GetResponseAsync(IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        var request = ToRequest(messages, options);
        var answer = await client.AskAsync(request, cancellationToken).ConfigureAwait(false);
        return new(new ChatMessage(ChatRole.Assistant, [Cited(answer.Text, answer)]))
        {
            ModelId = request.Collection,
            FinishReason = FinishOf(answer),
            Usage = UsageOf(answer),
            RawRepresentation = answer,
        };
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var request = ToRequest(messages, options);
        var (id, sent) = (Guid.NewGuid().ToString("N"), new StringBuilder());
        await foreach (var reply in client.AskStreamingAsync(request, cancellationToken).ConfigureAwait(false))
        {
            var update = new ChatResponseUpdate { Role = ChatRole.Assistant, ResponseId = id, MessageId = id, ModelId = request.Collection, RawRepresentation = reply };
            if (reply.Answer is { } answer)
            {
                update.Contents.Add(Cited(Remainder(sent.ToString(), answer.Text), answer));
                update.FinishReason = FinishOf(answer);
                if (UsageOf(answer) is { } usage)
                {
                    update.Contents.Add(new UsageContent(usage));
                }
            }
            else if (reply.HasText)
            {
                sent.Append(reply.Text);
                update.Contents.Add(new TextContent(reply.Text));
            }

            yield return update;
        }
    }

    public object? GetService(Type serviceType, object? serviceKey = null) => serviceKey is not null
        ? null
        : new object[] { this, client, new ChatClientMetadata("fabricrag", defaultModelId: collection) }.FirstOrDefault(serviceType.IsInstanceOfType);

    public void Dispose()
    {
        // The connections belong to the client that this wraps.
    }

    // What was streamed cannot be taken back. Where the checked answer differs, it follows as a paragraph of its own.
    private static string Remainder(string sent, string final) =>
        final.StartsWith(sent, StringComparison.Ordinal) ? final[sent.Length..] : final.Trim() == sent.Trim() ? "" : $"\n\n{final}";

    private static TextContent Cited(string text, Answer answer) => new(text)
    {
        Annotations = [.. answer.Citations.Select(citation => new CitationAnnotation
        {
            Title = citation.Document,
            FileId = citation.Document,
            Url = Uri.TryCreate(citation.SourceUrl, UriKind.Absolute, out var url) ? url : null,
            Snippet = citation.Quote,
            AdditionalProperties = PlaceOf(citation),
            RawRepresentation = citation,
        })],
    };

    private static AdditionalPropertiesDictionary PlaceOf(Citation citation)
    {
        AdditionalPropertiesDictionary place = new() { ["collection"] = citation.Collection };
        if (citation.HasPage)
        {
            place["page"] = citation.Page;
        }

        return place;
    }

    private static ChatFinishReason FinishOf(Answer answer) => answer.FinishReason switch
    {
        FinishReason.CutOff => ChatFinishReason.Length,
        FinishReason.ContentFilter => ChatFinishReason.ContentFilter,
        _ => ChatFinishReason.Stop,
    };

    private static UsageDetails? UsageOf(Answer answer) => answer.Usage is { } usage
        ? new() { InputTokenCount = usage.InputTokens, OutputTokenCount = usage.OutputTokens, TotalTokenCount = usage.InputTokens + usage.OutputTokens }
        : null;

    private AskRequest ToRequest(IEnumerable<ChatMessage> messages, ChatOptions? options)
    {
        var turns = new List<Turn>();
        foreach (var message in messages)
        {
            if (message.Role == ChatRole.User)
            {
                turns.Add(new() { Question = message.Text });
            }
            else if (message.Role == ChatRole.Assistant && turns.Count > 0)
            {
                turns[^1].Answer += message.Text;
            }
        }

        return turns is [.. var history, var last]
            ? new() { Collection = options?.ModelId ?? collection, Question = last.Question, History = { history } }
            : throw new ArgumentException("There is no user message to answer.", nameof(messages));
    }
}
