using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults;
using FabricRag.ServiceDefaults.Errors;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using static FabricRag.Chunker.Tests.Blocks;

namespace FabricRag.Chunker.Tests;

public sealed class ChunkerEndpointTests
{
    [Fact]
    [Trait("Pitfall", "A 5 MB file")]
    public async Task A_large_document_travels_in_frames()
    {
        var chunks = await SplitAsync(Header(), [.. Enumerable.Range(1, 3000).Select(page => Paragraph(Prose(40), page))]);

        Assert.Equal(Enumerable.Range(1, 3000), chunks.Select(chunk => chunk.Page));
    }

    [Theory]
    [InlineData("""{ "maxTokens": 3 }""", "at least 16 tokens")]
    [InlineData("""{ "strategy": 2, "minCharacters": 5000 }""", "maximum of 4000")]
    [InlineData("""{ "strategy": 2, "maxCharacters": 0 }""", "from 2 to")]
    [InlineData("""{ "strategy": 9 }""", "strategy")]
    public async Task Impossible_chunking_is_refused(string chunking, string message)
    {
        var header = Header();
        header.Chunking = Chunking.Parser.ParseJson(chunking);

        var error = await Assert.ThrowsAsync<DomainException>(() => SplitAsync(header, []));

        Assert.Equal(ErrorKind.InvalidArgument, error.Kind);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    private static async Task<List<Chunk>> SplitAsync(SplitHeader header, Block[] blocks)
    {
        var token = TestContext.Current.CancellationToken;
        await using var host = await ServiceHost.StartAsync(ServiceRole.Stage, builder => builder.AddChunker(), app => app.MapGrpcService<ChunkerEndpoint>());
        using var call = new ChunkerService.ChunkerServiceClient(host.Channel).Split(cancellationToken: token);
        await call.SendAllAsync([new() { Header = header }, .. Frames.Batch(blocks).Select(batch => new SplitRequest { Blocks = { batch } })]);
        return await call.ResponseStream.ReadAllAsync(token)
            .SelectMany(response => response.Error is null ? response.Chunks : throw response.Error.ToDomainException())
            .ToListAsync(token);
    }
}
