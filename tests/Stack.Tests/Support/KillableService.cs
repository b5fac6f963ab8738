using System.Diagnostics;
using Aspire.Hosting.ApplicationModel;

namespace FabricRag.Stack.Tests;

/// <summary>
/// A service that a test kills and starts again, with the command and the variables that Aspire gave it.
/// </summary>
/// <remarks>
/// Aspire's own start command works only once it has seen the old process end, and on a busy machine it can miss that.
/// </remarks>
internal sealed class KillableService : IDisposable
{
    private readonly ProcessStartInfo _start;
    private readonly Action<string> _log;
    private Process? _process;

    public KillableService(CustomResourceSnapshot started, Action<string> log)
    {
        object Property(string name) => started.Properties.Single(property => property.Name == $"executable.{name}").Value!;

        _log = log;
        _process = Process.GetProcessById(Convert.ToInt32(Property("pid"), provider: null));
        _start = new((string)Property("path"), (IEnumerable<string>)Property("args"))
        {
            WorkingDirectory = (string)Property("workDir"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var variable in started.EnvironmentVariables)
        {
            _start.Environment[variable.Name] = variable.Value;
        }
    }

    /// <summary>Ends it at once, with SIGKILL where there is one.</summary>
    public async Task KillAsync()
    {
        if (Interlocked.Exchange(ref _process, null) is not { } process)
        {
            return;
        }

        using (process)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync().WaitAsync(PipelineCalls.Patience);
        }
    }

    /// <summary>Starts it, and gives whether <paramref name="health"/> has come to report it healthy.</summary>
    public async Task<bool> TryStartAsync(Uri health)
    {
        var process = _process = Process.Start(_start)!;
        process.OutputDataReceived += (_, line) => _log(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => _log(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        using var http = new HttpClient { Timeout = PipelineCalls.Patience };
        for (var waited = Stopwatch.StartNew(); !process.HasExited && waited.Elapsed < PipelineCalls.Patience; await Task.Delay(200))
        {
            try
            {
                using var response = await http.GetAsync(health);
                if (response.IsSuccessStatusCode)
                {
                    return true;
                }
            }
            catch (HttpRequestException)
            {
                // It does not listen yet.
            }
        }

        return false;
    }

    public void Dispose()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit(PipelineCalls.Patience);
        _process?.Dispose();
    }
}
