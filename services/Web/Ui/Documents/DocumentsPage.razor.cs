using FabricRag.Contracts;
using FabricRag.Web.Ui.Controls;
using FabricRag.Web.Ui.Shell;
using FabricRag.Web.Ui.Uploads;
using Grpc.Core;
using Microsoft.AspNetCore.Components;

namespace FabricRag.Web.Ui.Documents;

public sealed partial class DocumentsPage : LiveView<ListDocumentsResponse>
{
    private readonly Selection _selection = new();
    private DocumentQuery _query = new();
    private IReadOnlyList<SyncSource> _sources = [];
    private DocumentFacets? _facets;

    // What the facets were counted for. Counting goes through every document, so it waits for a change.
    private (string Folder, Collection? Info)? _counted;
    private Document? _editing;

    protected override IEnumerable<string> OpenJobs => (Data?.Documents ?? []).Where(IsOpen).Select(document => document.JobId);

    [Inject]
    private UploadList Uploads { get; set; } = null!;

    private List<string> Names => [.. (Data?.Documents ?? []).Select(document => document.Name)];

    private bool HasDocuments => Info is { Documents: > 0 } || Data is { TotalSize: > 0 } || _query.Unordered != new DocumentQuery();

    private string Summary
    {
        get
        {
            if (Info is null)
            {
                return $"Your first upload makes the collection “{Collection}”.";
            }

            var pending = Info.PendingDocuments > 0 ? $", {Words.Number(Info.PendingDocuments)} pending" : "";
            var failed = Info.FailedDocuments > 0 ? $", {Words.Number(Info.FailedDocuments)} failed" : "";
            return $"{Words.Count(Info.Documents, "document")} in “{CollectionTitle}”{pending}{failed}";
        }
    }

    public override void Dispose()
    {
        Uploads.Changed -= UploadChanged;
        base.Dispose();
    }

    protected override void OnInitialized()
    {
        base.OnInitialized();
        Uploads.Changed += UploadChanged;
    }

    protected override bool ReadAddress()
    {
        var (before, query) = (_query, DocumentQuery.From(Address));
        if (query.Unordered != before.Unordered)
        {
            _selection.Clear();
        }

        if (query.Folder != before.Folder)
        {
            _facets = null;
        }

        _query = query;
        return query != before;
    }

    protected override Task<ListDocumentsResponse> ReadAsync() =>
        Client.Documents.ListPageAsync(_query.ToRequest(Collection, Time.GetUtcNow()), Lifetime);

    protected override void Reconcile(ListDocumentsResponse data)
    {
        _selection.Recount(data.TotalSize);
        Paging.KeepWithin(Address, data.TotalSize);
        foreach (var id in OpenJobs)
        {
            Jobs.Reopen(id);
        }
    }

    // Sorting, filtering and paging change no count of the collection.
    protected override async Task MovedAsync()
    {
        await base.RefreshAsync();
        StateHasChanged();
        await QuietlyAsync(CountAsync);
    }

    protected override async Task RefreshAsync()
    {
        await base.RefreshAsync();
        StateHasChanged();
        await Workspace.RefreshAsync(Lifetime);
        await QuietlyAsync(async () => _sources = await Client.Sources.ListAsync(Collection, Lifetime));
        await QuietlyAsync(CountAsync);
    }

    private static bool IsOpen(Document document) => document.Status is DocumentStatus.Pending or DocumentStatus.Deleting;

    private static async Task QuietlyAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (RpcException)
        {
            // The list of documents has met the same fault, and shows it.
        }
    }

    private async Task CountAsync()
    {
        var state = (_query.Folder, Workspace.Current);
        if (_facets is null || !state.Equals(_counted))
        {
            var facets = await Client.Documents.GetFacetsAsync(Collection, new() { Folder = state.Folder }, Lifetime);
            if (state.Folder == _query.Folder)
            {
                (_facets, _counted) = (facets, state);
            }
        }
    }

    private void UploadChanged(Upload upload)
    {
        if (upload.IsSent)
        {
            Jobs.Invalidate();
        }
    }

    private void SelectAll() => _selection.SelectAll(_query.ToFilter(Time.GetUtcNow()), Data!.TotalSize);

    private Task SteerAsync(Task<Job> call) => TryAsync(async () => await QueuedAsync(await call));

    private Task DeletedAsync(Document document, Job job)
    {
        _selection.Forget(document.Name);
        return QueuedAsync(job);
    }

    private Task QueuedAsync(Job job)
    {
        Jobs.Put(job);
        return ChangedAsync(null);
    }

    /// <param name="problem">Why some documents were left as they were.</param>
    private Task ChangedAsync(string? problem)
    {
        (Problem, _counted) = (problem, null);
        Jobs.Invalidate();
        return base.RefreshAsync();
    }
}
