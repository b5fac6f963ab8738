namespace FabricRag.Pipeline.Conversations;

/// <summary>A saved question and its answer. All else that comes from a document is in its links.</summary>
internal sealed class TurnRecord
{
    public required string Id { get; init; }

    public required string ConversationId { get; init; }

    /// <summary>Its place in the conversation, from 0.</summary>
    public required int Position { get; init; }

    /// <summary>The request, without its history and the document names of its filter.</summary>
    public required AskRequest Ask { get; init; }

    /// <summary>How many names that filter had.</summary>
    public required int ChosenDocuments { get; init; }

    /// <summary>Null once a document that it drew on has been deleted.</summary>
    public Answer? Answer { get; init; }

    public Rating Rating { get; set; }

    public string Comment { get; set; } = "";

    public required DateTime CreatedAt { get; init; }

    public List<TurnLink> Links { get; init; } = [];
}
