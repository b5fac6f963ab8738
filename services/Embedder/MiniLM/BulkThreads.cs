using System.Collections.Concurrent;

namespace FabricRag.Embedder.MiniLM;

/// <summary>
/// Runs bulk work in order of arrival. It never fills the pool that serves questions, and yields the cores to it.
/// </summary>
internal sealed class BulkThreads : IDisposable
{
    private const int Niceness = 5;

    private readonly BlockingCollection<Action> _queue = [];
    private readonly Thread[] _threads;

    public BulkThreads(int count)
    {
        _threads = [.. Enumerable.Range(0, count).Select(_ => new Thread(Work) { Name = "Bulk embedding", IsBackground = true, Priority = ThreadPriority.BelowNormal })];
        Array.ForEach(_threads, thread => thread.Start());
    }

    /// <summary>
    /// Queues only enough items to leave no thread idle, so that a short call does not wait for all of a long one.
    /// </summary>
    public async Task<TResult[]> RunInTurnsAsync<T, TResult>(
        IReadOnlyList<T> items, Func<T, TResult> work, CancellationToken cancellationToken)
    {
        var results = new TResult[items.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = _threads.Length + 1, CancellationToken = cancellationToken };
        await Parallel.ForAsync(
            0, items.Count, parallel, async (i, token) => results[i] = await RunAsync(() => work(items[i]), token));
        return results;
    }

    /// <summary>Queues the work. It is dropped if the token is cancelled before its turn.</summary>
    public Task<T> RunAsync<T>(Func<T> work, CancellationToken cancellationToken)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(Run, CancellationToken.None);
        return result.Task;

        void Run()
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                result.SetResult(work());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        }
    }

    public void Dispose()
    {
        _queue.CompleteAdding();
        Array.ForEach(_threads, thread => thread.Join());
    }

    private void Work()
    {
        // Linux ignores a .NET thread's priority.
        if (OperatingSystem.IsLinux())
        {
            _ = Libc.Nice(Niceness);
        }

        foreach (var run in _queue.GetConsumingEnumerable())
        {
            run();
        }
    }
}
