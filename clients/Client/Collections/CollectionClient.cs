using FabricRag.Client.Calls;
using FabricRag.Contracts;

namespace FabricRag.Client;

/// <summary>Manages whole collections. A collection is made by the first upload to it.</summary>
public sealed class CollectionClient
{
    private readonly Service _pipeline;
    private readonly CollectionService.CollectionServiceClient _collections;
    private readonly InstructionService.InstructionServiceClient _instructions;

    internal CollectionClient(Service pipeline) =>
        (_pipeline, _collections, _instructions) = (pipeline, new(pipeline.Invoker), new(pipeline.Invoker));

    /// <summary>Lists the collections that the caller may read, by name.</summary>
    public async Task<IReadOnlyList<Collection>> ListAsync(CancellationToken cancellationToken = default) =>
        (await _pipeline.CallAsync(call => _collections.ListCollectionsAsync(new(), call), cancellationToken).ConfigureAwait(false)).Collections;

    /// <summary>Makes an empty collection, or gives the one that has this name or display name already.</summary>
    public Task<Collection> CreateAsync(CreateCollectionRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _collections.CreateCollectionAsync(request, call), cancellationToken);

    /// <summary>Changes a collection's display name, or whether it collects feedback.</summary>
    public Task<Collection> UpdateAsync(UpdateCollectionRequest request, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _collections.UpdateCollectionAsync(request, call), cancellationToken);

    /// <summary>Sums up the documents of a collection that the caller may see.</summary>
    public Task<CollectionOverview> GetOverviewAsync(string collection, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _collections.GetOverviewAsync(new() { Collection = collection }, call), cancellationToken);

    /// <summary>Gives up to 10 questions that the collection can answer, or 4 for a count of 0. It calls no chat model.</summary>
    public async Task<IReadOnlyList<SuggestedQuestion>> SuggestQuestionsAsync(
        string collection, int count = 0, CancellationToken cancellationToken = default)
    {
        var request = new SuggestQuestionsRequest { Collection = collection, Count = count };
        var reply = await _pipeline.CallAsync(call => _collections.SuggestQuestionsAsync(request, call), cancellationToken)
            .ConfigureAwait(false);
        return reply.Questions;
    }

    /// <summary>Removes a collection with its documents, originals and jobs. Here an empty name is an error.</summary>
    public Task DeleteAsync(string collection, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _collections.DeleteCollectionAsync(new() { Collection = collection }, call), cancellationToken);

    /// <summary>What the chat model is told about a collection's answers, such as their tone and language. Empty for nothing.</summary>
    public async Task<string> GetInstructionsAsync(string collection, CancellationToken cancellationToken = default)
    {
        var request = new GetInstructionsRequest { Collection = collection };
        return (await _pipeline.CallAsync(call => _instructions.GetInstructionsAsync(request, call), cancellationToken).ConfigureAwait(false)).Text;
    }

    /// <summary>Replaces those instructions, from the next question on. An empty text removes them.</summary>
    public Task SetInstructionsAsync(string collection, string text, CancellationToken cancellationToken = default) =>
        _pipeline.CallAsync(call => _instructions.SetInstructionsAsync(new() { Collection = collection, Text = text }, call), cancellationToken);

    /// <summary>Starts to build a collection again from its originals, with the embedding model that is configured now.</summary>
    /// <returns>The ids of the jobs, one for each document, for <see cref="JobClient.WatchAsync"/>.</returns>
    public async Task<IReadOnlyList<string>> ReindexAsync(string collection, CancellationToken cancellationToken = default) =>
        await _pipeline.StreamAsync(call => _collections.Reindex(new() { Collection = collection }, call), cancellationToken)
            .SelectMany(reply => reply.JobIds)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
}
