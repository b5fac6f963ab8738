using FabricRag.Contracts.Stages;

namespace FabricRag.Pipeline.Catalog;

internal sealed class CollectionRecord
{
    public required string Name { get; init; }

    /// <summary>The identity of the model that made its vectors. Empty until it has any.</summary>
    public string EmbeddingModel { get; set; } = "";

    public string DisplayName { get; set; } = "";

    /// <summary>Whether its writers see the questions that were refused or marked unhelpful.</summary>
    public bool CollectsFeedback { get; set; }

    public bool Deleting { get; set; }

    /// <summary>While a reindex queues its jobs: the name of the last document that has one.</summary>
    public string? ReindexAfter { get; set; }

    public required DateTime CreatedAt { get; init; }

    public void RequireModel(EmbeddingModel model)
    {
        if (EmbeddingModel.Length > 0 && EmbeddingModel != model.Identity())
        {
            throw DomainErrors.ModelMismatch(Name, EmbeddingModel, model.Identity());
        }
    }
}
