using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults;
using FabricRag.ServiceDefaults.Errors;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace FabricRag.Indexer.Tests;

public sealed class IndexerEndpointTests : IAsyncLifetime
{
    private static readonly EmbeddingModel Model = new() { Name = "wide", Dimensions = 3072 };

    private readonly TempFolder _data = new();
    private ServiceHost _host = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private IndexerService.IndexerServiceClient Client => new(_host.Channel);

    public async ValueTask InitializeAsync() => _host = await StartAsync();

    public async ValueTask DisposeAsync()
    {
        await _host.DisposeAsync();
        _data.Dispose();
    }

    [Fact]
    [Trait("Pitfall", "400 vectors of 3,072 floats")]
    public async Task Large_documents_travel_in_frames_both_ways()
    {
        List<IndexedChunk> chunks = [.. Enumerable.Range(0, 400).Select(Piece)];
        await ReplaceAsync([new() { Header = Header(chunks.Count) }, .. Frames.Batch(chunks).Select(frame => new ReplaceRequest { Chunks = { frame } })]);

        using var scan = Client.Scan(new() { WithVectors = true }, cancellationToken: Token);
        Assert.Equal(chunks, await scan.ResponseStream.ReadAllAsync(Token).SelectMany(response => response.Chunks).ToListAsync(Token));
        var found = await Client.FindAsync(new() { Vector = Piece(7).Vector, Model = Model, Count = 1 }, cancellationToken: Token);
        Assert.Equal(7, Assert.Single(found.Candidates).Chunk.Ordinal);
    }

    [Fact]
    public async Task A_bad_document_changes_nothing_and_fails_alone()
    {
        (ReplaceHeader Header, IndexedChunk Chunk)[] documents =
        [
            (Header(2), Piece(0)),
            (new(Header(1)) { Collection = "../up" }, Piece(0)),
            (new(Header(1)) { Document = "" }, Piece(0)),
            (new(Header(1)) { Model = null }, Piece(0)),
            (Header(1), new(Piece(0)) { Chunk = null }),
            (Header(1), new(Piece(0)) { Vector = Vectors.Pack([1]) }),
            (Header(1), new(Piece(0)) { Vector = Vectors.Pack([.. Enumerable.Repeat(float.NaN, Model.Dimensions)]) }),
        ];
        ReplaceRequest good = new() { Header = new(Header(1)) { Document = "b.txt" }, Chunks = { Piece(0) } };

        var errors = await ReplaceAsync(documents.Select(bad => new ReplaceRequest { Header = bad.Header, Chunks = { bad.Chunk } }).Prepend(good));
        var headless = await Assert.ThrowsAsync<RpcException>(() => ReplaceAsync([new() { Chunks = { Piece(0) } }]));

        Assert.Equal(Enumerable.Range(1, documents.Length), errors.Select(response => response.Item));
        Assert.All(errors, response => Assert.Equal(ErrorKind.InvalidArgument, response.Error.ToDomainException().Kind));
        Assert.Equal(StatusCode.InvalidArgument, headless.StatusCode);
        Assert.Equal(["b.txt"], (await Client.GetRevisionsAsync(new() { Documents = { "a.txt", "b.txt" } }, cancellationToken: Token)).Revisions.Keys);
    }

    [Fact]
    public async Task A_second_Indexer_on_the_same_folder_does_not_start() =>
        Assert.Contains("Another Indexer", (await Assert.ThrowsAsync<InvalidOperationException>(StartAsync)).Message);

    private static ReplaceHeader Header(int chunks) => new() { Document = "a.txt", Revision = 1, Model = Model, ChunkCount = chunks };

    private static IndexedChunk Piece(int ordinal)
    {
        var vector = new float[Model.Dimensions];
        vector[ordinal] = 1;
        return new() { Chunk = new() { Ordinal = ordinal, Text = $"chunk {ordinal}" }, Vector = Vectors.Pack(vector) };
    }

    private Task<ServiceHost> StartAsync() => ServiceHost.StartAsync(
        ServiceRole.Stage, builder => builder.AddIndexer(), app => app.MapGrpcService<IndexerEndpoint>(), new() { ["FabricRag:DataDirectory"] = _data.Path });

    private async Task<List<ReplaceResponse>> ReplaceAsync(IEnumerable<ReplaceRequest> requests)
    {
        using var call = Client.Replace(cancellationToken: Token);
        await call.SendAllAsync(requests);
        return await call.ResponseStream.ReadAllAsync(Token).ToListAsync(Token);
    }
}
