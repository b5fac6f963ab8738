using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Shell;

/// <summary>A script that works for one component and can call it back, until the component is gone.</summary>
internal sealed class Attachment<T>(T component) : IAsyncDisposable
    where T : class
{
    private readonly DotNetObjectReference<T> _component = DotNetObjectReference.Create(component);
    private Task<IJSObjectReference>? _script;

    public Task AttachAsync(IJSRuntime runtime, string function, params object[] values) =>
        _script = runtime.InvokeAsync<IJSObjectReference>(function, [_component, .. values]).AsTask();

    public async Task CallAsync(string method, params object[] values) => await (await _script!).InvokeVoidAsync(method, values);

    public async ValueTask DisposeAsync()
    {
        try
        {
            if (_script is not null)
            {
                await CallAsync("detach");
                await (await _script).DisposeAsync();
            }
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
        {
            // The tab is closed, and its scripts with it.
        }

        _component.Dispose();
    }
}
