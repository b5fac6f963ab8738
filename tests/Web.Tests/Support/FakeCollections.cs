using System.Collections.Concurrent;
using Grpc.Core;

namespace FabricRag.Web.Tests.Support;

internal sealed class FakeCollections : CollectionService.CollectionServiceBase
{
    public ConcurrentDictionary<string, Collection> Listed { get; } = new()
    {
        ["samples"] = new() { Name = "samples", Documents = 1, Chunks = 1 },
    };

    public Exception? Error { get; set; }

    public override Task<ListCollectionsResponse> ListCollections(ListCollectionsRequest request, ServerCallContext context) => Error is null
        ? Task.FromResult(new ListCollectionsResponse { Collections = { Listed.Values.OrderBy(collection => collection.Name) } })
        : throw Error;

    public override Task<DeleteCollectionResponse> DeleteCollection(DeleteCollectionRequest request, ServerCallContext context)
    {
        Listed.TryRemove(request.Collection, out _);
        return Task.FromResult(new DeleteCollectionResponse());
    }
}
