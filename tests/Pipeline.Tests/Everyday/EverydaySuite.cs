namespace FabricRag.Pipeline.Tests;

/// <summary>Conversations, feedback and listings, as they must be on every catalog.</summary>
public abstract partial class EverydaySuite(Office office, bool postgres) : IClassFixture<Office>, IAsyncLifetime
{
    private readonly string _collection = $"c{Guid.NewGuid():N}";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private PipelineCalls Boss => As("boss");

    public async ValueTask InitializeAsync() => await office.OpenAsync(postgres);

    public ValueTask DisposeAsync()
    {
        office.Query.OnAnswer = () => Task.CompletedTask;
        GC.SuppressFinalize(this);
        return default;
    }

    private static async Task FailsAsync(StatusCode status, Func<Task> call) =>
        Assert.Equal(status, (await Assert.ThrowsAsync<RpcException>(call)).StatusCode);

    private static Task FailsAsync<T>(StatusCode status, AsyncUnaryCall<T> call) => FailsAsync(status, () => call.ResponseAsync);

    private PipelineCalls As(string user, string? collection = null) => new(office.ChannelOf(user), collection ?? _collection);

    private async Task DeleteAsync(string name) => await Boss.WaitAsync(await Boss.DeleteAsync(name));

    private async Task SetReadersAsync(string name, params string[] readers) =>
        await Boss.WaitAsync(await Boss.UpdateAsync(new() { Name = name, Readers = new() { Values = { readers } } }));
}

public sealed class EverydaySqliteTests(Office office) : EverydaySuite(office, postgres: false);

public sealed class EverydayPostgresTests(Office office) : EverydaySuite(office, postgres: true);
