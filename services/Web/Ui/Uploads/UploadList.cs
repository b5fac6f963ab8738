using FabricRag.Web.Ui.Shell;
using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Uploads;

/// <summary>The files that one browser tab has taken in, on whichever page. The browser sends them, and reports here.</summary>
internal sealed class UploadList(IJSRuntime script) : IAsyncDisposable
{
    private readonly Dictionary<int, Upload> _sending = [];
    private readonly Dictionary<(string Collection, string Name), Upload> _latest = [];
    private Attachment<UploadList>? _browser;

    /// <summary>Files have been dropped or chosen for this collection.</summary>
    public event Action<string>? Began;

    public event Action<Upload>? Changed;

    public IEnumerable<Upload> To(string collection) =>
        _latest.Values.Where(upload => upload.Collection == collection).OrderBy(upload => upload.Id);

    public Task ListenAsync() => (_browser = new(this)).AttachAsync(script, "fabricrag.attachUploads", Litter.Rules);

    public Task ForgetAsync(string collection)
    {
        foreach (var upload in To(collection).ToList())
        {
            _latest.Remove((collection, upload.Name));
        }

        return _browser!.CallAsync("forget", collection);
    }

    [JSInvokable]
    public void Begin(string collection) => Began?.Invoke(collection);

    [JSInvokable]
    public void Added(Upload[] uploads)
    {
        foreach (var upload in uploads)
        {
            // An archive gives up its place to its first file.
            if (_sending.Remove(upload.Id, out var archive))
            {
                _latest.Remove((archive.Collection, archive.Name));
            }

            if (!upload.IsSent)
            {
                _sending[upload.Id] = upload;
            }

            _latest[(upload.Collection, upload.Name)] = upload;
            Changed?.Invoke(upload);
        }
    }

    [JSInvokable]
    public void Progressed(int id, int percent)
    {
        if (_sending.TryGetValue(id, out var upload))
        {
            upload.Percent = percent;
            Changed?.Invoke(upload);
        }
    }

    [JSInvokable]
    public void Sent(int id, string? jobId, string? error, bool skipped)
    {
        if (_sending.Remove(id, out var upload))
        {
            (upload.IsSent, upload.JobId, upload.Error, upload.IsSkipped) = (true, jobId, error, skipped);
            Changed?.Invoke(upload);
        }
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? ValueTask.CompletedTask;
}
