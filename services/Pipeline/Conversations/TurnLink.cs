using FabricRag.Pipeline.Catalog;
using Google.Protobuf;

namespace FabricRag.Pipeline.Conversations;

/// <summary>What a document is to a turn. The numbers are stored.</summary>
internal enum LinkRole
{
    /// <summary>The answer may hold its words or its name.</summary>
    Basis = 1,

    /// <summary>One of the sources is from it. The link has the <see cref="Contracts.Hit"/>.</summary>
    Hit = 2,

    /// <summary>The question's filter named it.</summary>
    Chosen = 3,

    /// <summary>The owner says that the answer stands in it. The link has the <see cref="RightPassage"/>.</summary>
    Passage = 4,
}

/// <summary>Ties saved text to one document, and never to a later one of the same name.</summary>
internal interface IDocumentLink
{
    string DocumentId { get; }

    /// <summary>A document keeps its id when it is uploaded again during its deletion, but not this time.</summary>
    DateTime DocumentCreatedAt { get; }

    /// <summary>Who could see the document when the text was taken from it.</summary>
    string Audience { get; }
}

/// <summary>One part that a document has in a turn.</summary>
internal sealed record TurnLink(
    string TurnId,
    LinkRole Role,
    int Position,
    string DocumentId,
    DateTime DocumentCreatedAt,
    string Sha256,
    string Audience,
    byte[]? Data) : IDocumentLink
{
    public static TurnLink To(DocumentRecord document, string turnId, LinkRole role, int position, IMessage? data = null) =>
        new(
            turnId,
            role,
            position,
            document.Id,
            document.CreatedAt,
            document.Shown.Sha256,
            document.Audience,
            data?.ToByteArray());
}
