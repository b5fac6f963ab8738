using FabricRag.Pipeline.Review;

namespace FabricRag.Pipeline.Conversations;

internal static class ConversationExtensions
{
    /// <summary>Registers conversations, and the feedback on their answers.</summary>
    public static void AddConversations(this WebApplicationBuilder builder)
    {
        builder.Services.AddSettings<ConversationOptions>("Conversations");
        builder.Services
            .AddSingleton<AskRelay>()
            .AddSingleton<ConversationStore>()
            .AddSingleton<TurnRunner>()
            .AddSingleton<FeedbackIntake>()
            .AddSingleton<FeedbackReview>()
            .AddSingleton<FeedbackImporter>();
    }
}
