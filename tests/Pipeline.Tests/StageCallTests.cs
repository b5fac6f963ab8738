using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults;
using FabricRag.ServiceDefaults.Calls;
using Microsoft.Extensions.DependencyInjection;
using Embedder = FabricRag.Contracts.Stages.EmbedderService.EmbedderServiceClient;

namespace FabricRag.Pipeline.Tests;

public sealed class StageCallTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Calls_are_spread_over_replicas_and_go_around_a_dead_one()
    {
        FakeStages first = new(), second = new();
        await using var one = await first.StartAsync();
        var two = await second.StartAsync();
        await using var caller = await ServiceHost.StartAsync(ServiceRole.Public, builder => builder.Services.AddStage<Embedder>("embedder"), _ => { }, new()
        {
            ["services:embedder:http:0"] = one.Address,
            ["services:embedder:http:1"] = two.Address,
        });

        async Task EmbedAsync(int times)
        {
            for (var call = 0; call < times; call++)
            {
                await caller.Services.GetRequiredService<Stage<Embedder>>().CallAsync(
                    CallKind.Interactive, (client, options) => client.EmbedAsync(new EmbedRequest { Texts = { "text" } }, options).ResponseAsync, Token);
            }
        }

        await EmbedAsync(10);
        await two.DisposeAsync();
        await EmbedAsync(4);

        Assert.Equal((9, 5), (first.Embedded.Count, second.Embedded.Count));
    }

    [Fact]
    public async Task A_refusal_is_not_retried_and_every_call_has_a_deadline()
    {
        List<DateTime?> deadlines = [];

        var error = await Assert.ThrowsAsync<DomainException>(() => new Stage<int>("indexer", 0, TimeProvider.System).CallAsync<int>(CallKind.Bulk, (_, options) =>
        {
            deadlines.Add(options.Deadline);
            throw DomainErrors.InvalidArgument("top", "Too many.");
        }, Token));

        Assert.Equal(ErrorKind.InvalidArgument, error.Kind);
        Assert.NotNull(Assert.Single(deadlines));
    }

    [Fact]
    public async Task A_stage_that_misses_its_deadline_is_named()
    {
        var error = await Assert.ThrowsAsync<DomainException>(() => new Stage<int>("indexer", 0, TimeProvider.System).CallAsync<int>(
            CallKind.Interactive, (_, _) => throw new RpcException(new(StatusCode.DeadlineExceeded, "")), Token));

        Assert.Equal((ErrorKind.DeadlineExceeded, "The indexer service did not answer in time."), (error.Kind, error.Message));
    }

    [Fact]
    public async Task A_connection_that_breaks_under_a_write_is_retried()
    {
        var attempts = 0;

        var result = await new Stage<int>("indexer", 0, TimeProvider.System).CallAsync(
            CallKind.Interactive, (_, _) => ++attempts == 1 ? throw new IOException("The request was aborted.") : Task.FromResult(attempts), Token);

        Assert.Equal(2, result);
    }

    [Fact]
    public async Task A_stage_that_stays_down_is_left_alone_for_a_while()
    {
        var stage = new Stage<int>("indexer", 0, TimeProvider.System);
        var attempts = 0;

        var errors = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => Assert.ThrowsAsync<DomainException>(() => stage.CallAsync<int>(CallKind.Interactive, (_, _) =>
        {
            Interlocked.Increment(ref attempts);
            throw DomainErrors.Unavailable("Down.");
        }, Token))));

        Assert.InRange(attempts, 20, 49);
        Assert.All(errors, error => Assert.Equal(ErrorKind.Unavailable, error.Kind));
    }
}
