using FabricRag.Contracts;

namespace FabricRag.Client;

/// <summary>A conversation as its owner may see it now.</summary>
/// <param name="Conversation">Its id, title and times.</param>
/// <param name="Turns">Oldest first.</param>
public sealed record SavedConversation(Conversation Conversation, IReadOnlyList<SavedTurn> Turns);
