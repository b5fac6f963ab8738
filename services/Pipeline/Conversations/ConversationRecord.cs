using FabricRag.Pipeline.Catalog;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Pipeline.Conversations;

internal sealed class ConversationRecord
{
    public string Id { get; init; } = Inputs.NewId();

    /// <summary>The id of the one caller who may know of it.</summary>
    public required string Owner { get; init; }

    public required string Title { get; set; }

    /// <summary>The collections that its turns have asked, as a <see cref="LabelList"/>.</summary>
    public string Collections { get; set; } = "";

    public int TurnCount { get; set; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>The time of its latest turn.</summary>
    public DateTime UpdatedAt { get; set; }

    public Conversation ToMessage() => new()
    {
        Id = Id,
        Title = Title,
        Collections = { LabelList.Split(Collections) },
        TurnCount = TurnCount,
        CreateTime = Timestamp.FromDateTime(CreatedAt),
        UpdateTime = Timestamp.FromDateTime(UpdatedAt),
    };
}
