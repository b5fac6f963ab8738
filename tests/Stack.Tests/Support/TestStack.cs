using System.Collections.Concurrent;
using Aspire.Hosting;
using Aspire.Hosting.ApplicationModel;
using Aspire.Hosting.Testing;
using Grpc.Net.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace FabricRag.Stack.Tests;

/// <summary>The whole AppHost, on free ports and a temporary data folder.</summary>
public sealed class TestStack : IAsyncDisposable
{
    private readonly TempFolder _data = new();
    private readonly ConcurrentDictionary<Uri, GrpcChannel> _channels = new();
    private readonly ConcurrentDictionary<string, KillableService> _killed = new();
    private DistributedApplication? _app;

    /// <summary>The AppHost's configuration, such as <c>ConnectionStrings:chat</c>.</summary>
    public Dictionary<string, string> Settings { get; } = [];

    /// <summary>Environment variables for every service.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>Changes one service before it starts.</summary>
    public Action<IResourceBuilder<ProjectResource>> Configure { get; init; } = _ => { };

    /// <summary>Whether to start the Web too, which most tests do not need.</summary>
    public bool WithWeb { get; init; }

    public TimeSpan LongestCommand { get; init; } = PipelineCalls.Patience;

    /// <summary>The built <c>fabricrag</c> command, for <c>dotnet</c> to run.</summary>
    public static string CliAssembly => AssemblyOf(Repository.PathOf("clients/Cli/FabricRag.Cli.csproj"));

    public string DataDirectory => _data.Path;

    public QueryService.QueryServiceClient Query => new(Channel("query"));

    /// <summary>The value for FABRICRAG_CONNECTION.</summary>
    public string Connection => $"Query={Address("query")};Pipeline={Address("pipeline")}";

    private DistributedApplication App => _app ?? throw new InvalidOperationException("The stack has not been started.");

    private IEnumerable<ProjectResource> Services => App.Services.GetRequiredService<DistributedApplicationModel>().GetProjectResources();

    /// <summary>Starts the stack, or stops it and starts it again on the same data.</summary>
    public async Task<TestStack> StartAsync()
    {
        await StopAsync();
        Dictionary<string, string> settings = new(Settings) { ["FabricRag:DataDirectory"] = _data.Path, ["ASPIRE_VERSION_CHECK_DISABLED"] = "true" };
        foreach (var name in new[] { "web", "query", "pipeline" })
        {
            settings[$"FabricRag:Ports:{name}"] = "0";
        }

        // Outside Development the AppHost reads no user secrets, so a developer's own providers are never called.
        var builder = await DistributedApplicationTestingBuilder.CreateAsync<Projects.FabricRag_AppHost>(
            [.. settings.Select(setting => $"--{setting.Key}={setting.Value}")], (_, host) => host.EnvironmentName = "Testing");
        builder.Services.AddLogging(logging => logging.ClearProviders());
        builder.Services.Remove(builder.Services.Single(service => service.ImplementationType?.Name == "Welcome"));
        if (!WithWeb)
        {
            builder.Resources.Remove(builder.Resources.Single(resource => resource.Name == "web"));
        }

        foreach (var service in builder.Resources.OfType<ProjectResource>().Select(builder.CreateResourceBuilder))
        {
            Variables.ToList().ForEach(variable => service.WithEnvironment(variable.Key, variable.Value));
            Configure(service);
        }

        _app = await builder.BuildAsync();
        await _app.StartAsync().WaitAsync(PipelineCalls.Patience);
        await Task.WhenAll(Services.Select(service => WaitUntilHealthyAsync(service.Name)));
        return this;
    }

    public Uri Address(string service, string endpoint = "http") => App.GetEndpoint(service, endpoint);

    public GrpcChannel Channel(string service) => _channels.GetOrAdd(
        Address(service), address => GrpcChannel.ForAddress(address, new() { InitialReconnectBackoff = TimeSpan.FromMilliseconds(100), MaxReconnectBackoff = TimeSpan.FromMilliseconds(500) }));

    public PipelineCalls Pipeline(string collection = "default") => new(Channel("pipeline"), collection);

    public async Task<Answer> AskAsync(string collection, string question)
    {
        using var call = Query.Ask(new() { Collection = collection, Question = question }, deadline: DateTime.UtcNow + PipelineCalls.Patience);
        return (await call.ResponseStream.ReadAllAsync().LastAsync()).Answer;
    }

    /// <summary>Runs the built <c>fabricrag</c> command against this stack.</summary>
    public Task<CommandResult> RunCliAsync(params string[] arguments) => Command.RunAsync(
        "dotnet", [CliAssembly, .. arguments], new() { ["FABRICRAG_CONNECTION"] = Connection }, longest: LongestCommand);

    /// <summary>All that the services have written to their consoles.</summary>
    public async Task<string> ReadLogsAsync()
    {
        var logs = App.Services.GetRequiredService<ResourceLoggerService>();
        return string.Join('\n', await Services.ToAsyncEnumerable()
            .SelectMany(service => logs.GetAllAsync(service).SelectMany(lines => lines).Select(line => $"{service.Name}: {line.Content}"))
            .ToListAsync());
    }

    /// <summary>Ends a service at once, with SIGKILL where there is one.</summary>
    public Task KillAsync(string service) => _killed.GetOrAdd(service, name =>
    {
        App.ResourceNotifications.TryGetCurrentState(name, out var state);
        var logs = App.Services.GetRequiredService<ResourceLoggerService>().GetLogger(state!.Resource);
        return new(state.Snapshot, line => logs.Log(LogLevel.Information, default, line, null, (text, _) => text));
    }).KillAsync();

    public async Task ReviveAsync(string service)
    {
        if (!await _killed[service].TryStartAsync(new(Address(service, "health"), "/health")))
        {
            await FailAsUnhealthyAsync(service);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _data.Dispose();
    }

    /// <summary>A project's output in the configuration that the tests were built in.</summary>
    private static string AssemblyOf(string project) => Path.Combine(
    [
        Path.GetDirectoryName(project)!,
        "bin",
        .. AppContext.BaseDirectory.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries)[^2..],
        $"{Path.GetFileNameWithoutExtension(project)}.dll",
    ]);

    private async Task WaitUntilHealthyAsync(string service)
    {
        try
        {
            await App.ResourceNotifications.WaitForResourceHealthyAsync(service, WaitBehavior.StopOnResourceUnavailable).WaitAsync(PipelineCalls.Patience);
        }
        catch (Exception error) when (error is DistributedApplicationException or TimeoutException)
        {
            await FailAsUnhealthyAsync(service);
        }
    }

    private async Task FailAsUnhealthyAsync(string service) => Assert.Fail($"The {service} service did not become healthy.\n{await ReadLogsAsync()}");

    private async Task StopAsync()
    {
        _channels.Values.ToList().ForEach(channel => channel.Dispose());
        _channels.Clear();
        _killed.Values.ToList().ForEach(process => process.Dispose());
        _killed.Clear();
        if (Interlocked.Exchange(ref _app, null) is { } app)
        {
            await app.StopAsync();
            await app.DisposeAsync();
        }
    }
}
