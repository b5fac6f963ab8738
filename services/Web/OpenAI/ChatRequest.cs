using System.Text.Json;
using FabricRag.Contracts;
using FabricRag.Web.Rest;

namespace FabricRag.Web.OpenAI;

/// <summary>The parts of a chat completion request that mean something here. Front ends send many more, which are ignored.</summary>
internal sealed record ChatRequest(string? Model, IReadOnlyList<ChatMessage>? Messages, bool? Stream, ChatStreamOptions? StreamOptions, int? N)
{
    public AskRequest ToRequest()
    {
        var collections = (Model ?? "").Split(',', StringSplitOptions.TrimEntries);
        if (collections.Contains(""))
        {
            throw DomainErrors.InvalidArgument("model", "Name a collection as the model, or several with commas. /v1/models lists them.");
        }

        if (N is not (null or 1))
        {
            throw DomainErrors.InvalidArgument("n", "A question has one answer, so n must be 1.");
        }

        var messages = RestJson.Items(Messages, "messages").Where(message => message.Role is "user" or "assistant").ToList();
        if (messages is not [.., { Role: "user" } last])
        {
            throw DomainErrors.InvalidArgument("messages", "The last message must be the user's question.");
        }

        var history = messages.Zip(messages.Skip(1))
            .Where(pair => pair.First.Role == "user")
            .Select(pair => new Turn { Question = pair.First.Text, Answer = pair.Second.Role == "assistant" ? ChatContent.WithoutSources(pair.Second.Text) : "" });
        return new() { Collection = collections[0], Collections = { collections[1..] }, Question = last.Text, History = { history } };
    }
}

internal sealed record ChatStreamOptions(bool? IncludeUsage);

/// <summary>A message, whose content is a string or a list of parts.</summary>
internal sealed record ChatMessage(string? Role, JsonElement Content)
{
    internal string Text => Content.ValueKind == JsonValueKind.Array ? string.Join('\n', Content.EnumerateArray().Select(TextOfPart)) : TextOf(Content);

    private static string TextOfPart(JsonElement part) =>
        part.ValueKind == JsonValueKind.Object && part.TryGetProperty("text", out var text) ? TextOf(text) : throw NotText();

    private static string TextOf(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.Undefined ? "" : value.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            // Another kind of value, or a string with half a surrogate pair.
            throw NotText();
        }
    }

    private static DomainException NotText() =>
        DomainErrors.InvalidArgument("messages", "A message can hold only text. To ask about a file or an image, upload it to the collection.");
}
