using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Shell;

/// <summary>A component that calls the stack: its calls end with it, and one that fails becomes a message.</summary>
public abstract class LiveComponent : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource _lifetime = new();

    protected LiveComponent() => Lifetime = _lifetime.Token;

    [Inject]
    protected TimeProvider Time { get; set; } = null!;

    [Inject]
    protected IJSRuntime Script { get; set; } = null!;

    protected CancellationToken Lifetime { get; }

    /// <summary>Why the latest call failed.</summary>
    protected string? Problem { get; set; }

    [Inject]
    private IHostApplicationLifetime Host { get; set; } = null!;

    public virtual void Dispose()
    {
        _lifetime.Cancel();
        _lifetime.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Says for a few seconds what an action has done. It outlasts the component.</summary>
    protected async Task SayAsync(string text) => await Script.InvokeVoidAsync("fabricrag.say", text);

    protected async Task TryAsync(Func<Task> call)
    {
        Problem = null;
        try
        {
            await call();
        }
        catch (RpcException error)
        {
            Problem = error.Status.Detail;
        }
        catch (DomainException error)
        {
            Problem = error.Message;
        }
    }

    /// <summary>Runs a loop for as long as the component is shown.</summary>
    protected void Start(Func<Task> loop) => _ = InvokeAsync(async () =>
    {
        try
        {
            await loop();
        }
        catch (Exception error) when (!Lifetime.IsCancellationRequested && !Host.ApplicationStopping.IsCancellationRequested)
        {
            await DispatchExceptionAsync(error);
        }
    });
}
