using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Grpc.Net.Client;

namespace FabricRag.Stack.Benchmarks;

/// <summary>A checkout started as the README says, dashboard and all, on free ports and empty data. Linux only.</summary>
internal sealed class RunningAppHost : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    private readonly TempFolder _data = new();
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Process _process;
    private readonly GrpcChannel _query;
    private readonly GrpcChannel _pipeline;

    public RunningAppHost(string checkout)
    {
        var ports = FreePorts(6);
        string[] arguments =
        [
            "run", "--project", "FabricRag.AppHost", "--",
            $"--FabricRag:Ports:web={ports[0]}",
            $"--FabricRag:Ports:query={ports[1]}",
            $"--FabricRag:Ports:pipeline={ports[2]}",
            $"--ASPNETCORE_URLS=http://localhost:{ports[3]}",
            $"--ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL=http://localhost:{ports[4]}",
            $"--ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL=http://localhost:{ports[5]}",
        ];
        _process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = checkout,
            RedirectStandardOutput = true,
            Environment = { ["FabricRag__DataDirectory"] = _data.Path },
        })!;
        _process.OutputDataReceived += (_, line) => Notice(line.Data);
        _process.BeginOutputReadLine();

        GrpcChannel Connect(int port) => GrpcChannel.ForAddress(
            $"http://localhost:{port}", new() { InitialReconnectBackoff = Pause, MaxReconnectBackoff = Pause });
        (_query, _pipeline) = (Connect(ports[1]), Connect(ports[2]));
    }

    public Task Ready => _ready.Task;

    public string DataDirectory => _data.Path;

    public string Connection => $"Query=http://{_query.Target};Pipeline=http://{_pipeline.Target}";

    public QueryService.QueryServiceClient Query => new(_query);

    public static int[] FreePorts(int count)
    {
        var listeners = Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0)).ToList();
        listeners.ForEach(listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        listeners.ForEach(listener => listener.Dispose());
        return ports;
    }

    public PipelineCalls Pipeline(string collection) => new(_pipeline, collection);

    public async Task UntilSamplesAnswerAsync()
    {
        var request = new SearchRequest { Collection = "samples", Query = "How do I unlock a bike?" };
        for (; !Ready.IsFaulted; await Task.Delay(Pause))
        {
            try
            {
                if ((await Query.SearchAsync(request)).Hits.Count > 0)
                {
                    return;
                }
            }
            catch (RpcException error) when (error.StatusCode is StatusCode.Unavailable or StatusCode.NotFound)
            {
                // It is still starting.
            }
        }

        await Ready;
    }

    /// <summary>
    /// All that the command started, found by the variable that they inherit. Build servers are left out, since they
    /// belong to the SDK and outlive the stack. The memory is PSS, which counts a shared page once.
    /// </summary>
    public List<(int Id, string Command, double Megabytes, int Handles)> Processes()
    {
        List<(int, string, double, int)> found = [];
        foreach (var folder in Directory.GetDirectories("/proc").Where(path => Path.GetFileName(path).All(char.IsDigit)))
        {
            try
            {
                var command = File.ReadAllText($"{folder}/cmdline").Replace('\0', ' ');
                var isOurs = File.ReadAllText($"{folder}/environ").Contains(_data.Path, StringComparison.Ordinal);
                if (isOurs && !command.Contains("/nodeReuse") && !command.Contains("VBCSCompiler"))
                {
                    var pss = File.ReadLines($"{folder}/smaps_rollup").First(line => line.StartsWith("Pss:", StringComparison.Ordinal));
                    var kilobytes = double.Parse(pss.AsSpan()["Pss:".Length..^"kB".Length], CultureInfo.InvariantCulture);
                    var id = int.Parse(Path.GetFileName(folder), CultureInfo.InvariantCulture);
                    found.Add((id, command, kilobytes / 1024, Directory.GetFileSystemEntries($"{folder}/fd").Length));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It has just ended, or is another user's.
            }
        }

        return found;
    }

    public async ValueTask DisposeAsync()
    {
        _query.Dispose();
        _pipeline.Dispose();

        // Aspire's orchestrator ends the services when the AppHost goes.
        _process.Kill(entireProcessTree: true);
        while (Processes().Count > 0)
        {
            await Task.Delay(Pause);
        }

        _process.Dispose();
        _data.Dispose();
    }

    private void Notice(string? line)
    {
        if (line is null)
        {
            _ready.TrySetException(new InvalidOperationException("The AppHost ended before it was ready."));
        }
        else if (line.StartsWith("FabricRag is ready", StringComparison.Ordinal))
        {
            _ready.TrySetResult();
        }
    }
}
