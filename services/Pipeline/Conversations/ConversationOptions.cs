using System.ComponentModel.DataAnnotations;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Pipeline.Conversations;

/// <summary>The settings under <c>FabricRag:Conversations</c>.</summary>
internal sealed class ConversationOptions
{
    /// <summary>Whether conversations are saved. Default: true.</summary>
    public bool Save { get; set; } = true;

    /// <summary>How long a conversation is kept after its latest turn. Default: 90 days; 1 hour to 10 years.</summary>
    [Range(typeof(TimeSpan), "01:00:00", "3650.00:00:00")]
    public TimeSpan Keep { get; set; } = TimeSpan.FromDays(90);

    /// <summary>How long writers see a refused or unhelpful question. Default: 90 days; 1 hour to 10 years.</summary>
    [Range(typeof(TimeSpan), "01:00:00", "3650.00:00:00")]
    public TimeSpan KeepFeedback { get; set; } = TimeSpan.FromDays(90);

    /// <summary>The identities that several people share, as "user:ID" with commas between. Default: none.</summary>
    [RegularExpression(
        @"\s*user:[^,]+(,\s*user:[^,]+)*",
        ErrorMessage = "FabricRag:Conversations:SharedIdentities lists identities as user:ID, with commas between.")]
    public string SharedIdentities { get; set; } = "";

    public bool SavesFor(Caller caller) => Save && !SharedIdentities
        .Split(',', StringSplitOptions.TrimEntries)
        .Contains(caller.Id, StringComparer.OrdinalIgnoreCase);
}
