using Grpc.Core;

namespace FabricRag.Web.Ui.Shell;

/// <summary>A view of something in Pipeline that stays up to date while jobs work on it.</summary>
public abstract class LiveView<T> : CollectionComponent
    where T : class
{
    private int _readings;

    /// <summary>Null until Pipeline has first replied, and while <see cref="IsMissing"/>.</summary>
    protected T? Data { get; private set; }

    /// <summary>Pipeline says that there is no such thing.</summary>
    protected bool IsMissing { get; private set; }

    /// <summary>Why it could not be read again.</summary>
    protected string? Outage { get; private set; }

    /// <summary>The ids of the jobs to watch until they end.</summary>
    protected abstract IEnumerable<string> OpenJobs { get; }

    private protected JobWatcher Jobs { get; private set; } = null!;

    private bool IsStarted { get; set; }

    public override void Dispose()
    {
        Jobs.Dispose();
        base.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void OnInitialized() => Jobs = new(Client, Time);

    protected override Task OnParametersSetAsync()
    {
        var hasMoved = ReadAddress();
        if (IsStarted)
        {
            return hasMoved ? MovedAsync() : Task.CompletedTask;
        }

        IsStarted = true;
        Start(() => Jobs.RunAsync(RefreshAsync, () => OpenJobs, StateHasChanged, Lifetime));
        return Task.CompletedTask;
    }

    /// <summary>Takes what to show from the address, and tells whether that has changed.</summary>
    protected virtual bool ReadAddress() => false;

    protected virtual Task MovedAsync() => RefreshAsync();

    protected abstract Task<T> ReadAsync();

    /// <summary>Brings what was heard of jobs into line with what has just been read.</summary>
    protected virtual void Reconcile(T data)
    {
    }

    protected virtual async Task RefreshAsync()
    {
        // A slow reply must not take the place of a later one.
        var reading = ++_readings;
        try
        {
            var data = await ReadAsync();
            if (reading == _readings)
            {
                (Data, IsMissing, Outage) = (data, false, null);
                Reconcile(data);
            }
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.NotFound && reading == _readings)
        {
            (Data, IsMissing, Outage) = (null, true, null);
        }
        catch (RpcException error)
        {
            Outage = reading == _readings ? error.Status.Detail : Outage;
        }
    }
}
