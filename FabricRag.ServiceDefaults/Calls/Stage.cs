using FabricRag.ServiceDefaults.Errors;
using Grpc.Core;
using Polly;
using Polly.CircuitBreaker;

namespace FabricRag.ServiceDefaults.Calls;

/// <summary>Calls a stage service with a deadline, retries and a circuit breaker.</summary>
public sealed class Stage<TClient>(string name, TClient client, TimeProvider time)
{
    private readonly Dictionary<CallKind, ResiliencePipeline> _pipelines =
        Enum.GetValues<CallKind>().ToDictionary(kind => kind, kind => CallPolicy.For(kind).Build(time));

    /// <summary>The name that discovery knows the service by.</summary>
    public string Name => name;

    /// <summary>Runs one whole call, streams included. After a transient failure it is run again from its start.</summary>
    /// <exception cref="DomainException">The stage failed, or cannot be reached.</exception>
    public async Task<T> CallAsync<T>(CallKind kind, Func<TClient, CallOptions, Task<T>> call, CancellationToken cancellationToken)
    {
        try
        {
            return await _pipelines[kind].ExecuteAsync(token => AttemptAsync(kind, call, token), cancellationToken);
        }
        catch (BrokenCircuitException broken)
        {
            throw broken.InnerException as DomainException ?? Unreachable();
        }
    }

    /// <summary>Runs a call whose first results may have been passed on, so that a failure is not retried.</summary>
    public ValueTask<T> CallOnceAsync<T>(Func<TClient, CallOptions, Task<T>> call, CancellationToken cancellationToken) =>
        AttemptAsync(CallKind.Bulk, call, cancellationToken);

    private async ValueTask<T> AttemptAsync<T>(CallKind kind, Func<TClient, CallOptions, Task<T>> call, CancellationToken cancellationToken)
    {
        try
        {
            var deadline = time.GetUtcNow().UtcDateTime + CallPolicy.For(kind).Deadline;
            return await call(client, new CallOptions(deadline: deadline, cancellationToken: cancellationToken));
        }
        catch (Exception error) when (error is RpcException or IOException && cancellationToken.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellationToken);
        }
        catch (Exception error) when (((error as RpcException)?.Status.DebugException ?? error) is HttpRequestException or IOException)
        {
            // A connection that breaks mid-call is reported under several statuses, or by a write as the socket's own error.
            throw Unreachable();
        }
        catch (RpcException error) when (error.Status is { StatusCode: StatusCode.DeadlineExceeded, Detail: "" })
        {
            throw new DomainException(ErrorKind.DeadlineExceeded, $"The {name} service did not answer in time.");
        }
        catch (RpcException error)
        {
            throw error.ToDomainException();
        }
    }

    private DomainException Unreachable() => DomainErrors.Unavailable($"The {name} service cannot be reached.");
}
