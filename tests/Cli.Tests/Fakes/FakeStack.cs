using System.Collections.Concurrent;
using FabricRag.Client;
using FabricRag.ServiceDefaults;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Testing.OpenAI;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Cli.Tests.Fakes;

/// <summary>Query and Pipeline in memory, behind real gRPC and real access control, with faults on demand.</summary>
internal sealed class FakeStack : IProviderProbe, IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, int> _calls = [];

    public ServiceHost Host { get; private set; } = null!;

    public string ConnectionString => $"Query={Host.Address};Pipeline={Host.Address}";

    public int DocumentsInPage { get; set; } = 2;

    public ConcurrentDictionary<(string Collection, string Name), FakeSource> Sources { get; } = [];

    public ConcurrentDictionary<(string Collection, string Name), (Document Document, byte[] Content)> Documents { get; } = [];

    public ConcurrentDictionary<string, Job> Jobs { get; } = [];

    /// <summary>The names of the files that were uploaded whole, in order.</summary>
    public ConcurrentQueue<string> Received { get; } = [];

    /// <summary>The names of the files that were marked as bulk.</summary>
    public ConcurrentQueue<string> Bulk { get; } = [];

    public ConcurrentQueue<object> Requests { get; } = [];

    public List<ProviderCheck> Checks { get; } = [];

    /// <summary>What every question is answered with. Null means a quote of the first hit.</summary>
    public Answer? Answer { get; set; }

    public FakeChatModels ChatModels { get; } = new();

    public Caller? LastCaller { get; private set; }

    /// <summary>Runs at each step, such as "Search" or "file", with how often that step has been reached. It may throw or wait.</summary>
    public Func<string, int, ServerCallContext, Task> OnStep { get; set; } = (_, _, _) => Task.CompletedTask;

    public static async Task<FakeStack> StartAsync(Dictionary<string, string?>? settings = null)
    {
        var stack = new FakeStack();
        stack.Host = await ServiceHost.StartAsync(
            ServiceRole.Public,
            builder => builder.Services.AddSingleton(stack).AddSingleton(stack.ChatModels).AddSingleton<IProviderProbe>(stack),
            app =>
            {
                app.MapGrpcService<FakeDocuments>();
                app.MapGrpcService<FakeJobs>();
                app.MapGrpcService<FakeCollections>();
                app.MapGrpcService<FakeSources>();
                app.MapGrpcService<FakeQuery>();
                app.MapGrpcService<FakeTables>();
                FakeChatModels.Map(app);
            },
            settings);
        return stack;
    }

    public FabricRagClient Connect(Action<FabricRagClientOptions>? configure = null)
    {
        var options = FabricRagClientOptions.Parse(ConnectionString);
        configure?.Invoke(options);
        return new(options);
    }

    public int Count(string step) => _calls.GetValueOrDefault(step);

    public int CountSteps() => _calls.Values.Sum();

    public IEnumerable<string> Names(string collection = "default") => Documents.Keys.Where(key => key.Collection == collection).Select(key => key.Name).Order(StringComparer.Ordinal);

    public void FailAt(string step, Exception error, params int[] times) =>
        OnStep = (at, time, _) => at == step && (times.Length == 0 || times.Contains(time)) ? throw error : Task.CompletedTask;

    public Task StepAsync(string step, ServerCallContext context)
    {
        LastCaller = Caller.Of(context);
        return OnStep(step, _calls.AddOrUpdate(step, 1, (_, count) => count + 1), context);
    }

    /// <summary>Records a job as it will end, and gives it as it starts.</summary>
    public Job Submit(Job job)
    {
        job.Id = Guid.NewGuid().ToString("N");
        Jobs[job.Id] = job;
        return new(job) { State = JobState.Queued };
    }

    public Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken) => Task.FromResult<IReadOnlyList<ProviderCheck>>(Checks);

    public ValueTask DisposeAsync() => Host.DisposeAsync();
}
