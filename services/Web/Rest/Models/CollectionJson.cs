using System.ComponentModel;
using System.Text.Json.Serialization;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

internal sealed record CollectionListJson(IReadOnlyList<CollectionJson> Collections);

[Description("A set of documents that are searched together.")]
internal sealed record CollectionJson(
    string Collection,
    long Documents,
    long Chunks,
    string EmbeddingModel,
    DateTimeOffset? Created,
    [property: Description("What people call it.")] string? DisplayName,
    long PendingDocuments,
    long FailedDocuments,
    bool CollectsFeedback,
    [property: Description("What to show a user before naming the collection as notified.")] string? FeedbackNotice)
{
    public static CollectionJson From(Collection collection) => new(
        collection.Name,
        collection.Documents,
        collection.Chunks,
        collection.EmbeddingModel,
        collection.CreateTime?.ToDateTimeOffset(),
        collection.DisplayName.OrNull(),
        collection.PendingDocuments,
        collection.FailedDocuments,
        collection.CollectsFeedback,
        collection.FeedbackNotice.OrNull());
}

[Description("The collection to make. One of the two names is required.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NewCollectionJson(
    [property: Description("Absent makes one from the display name.")] string? Collection = null,
    [property: Description("In any script.")] string? DisplayName = null);

[Description("The changes to a collection. An absent field stays as it is.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CollectionChangeJson(
    [property: Description("Empty clears it.")] string? DisplayName = null,
    [property: Description("Whether its writers see refused and unhelpful questions.")] bool? CollectsFeedback = null)
{
    public UpdateCollectionRequest ToRequest(string collection)
    {
        var request = new UpdateCollectionRequest { Collection = collection };
        if (DisplayName is not null)
        {
            request.DisplayName = DisplayName;
        }

        if (CollectsFeedback is { } collects)
        {
            request.CollectsFeedback = collects;
        }

        return request;
    }
}

[Description("What a collection holds, as far as the caller may see.")]
internal sealed record OverviewJson(CollectionJson Collection, FacetsJson Facets);

internal sealed record SuggestionListJson(IReadOnlyList<SuggestionJson> Questions);

[Description("A question, and the document that answers it.")]
internal sealed record SuggestionJson(string Question, string Document);
