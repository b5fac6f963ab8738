using System.IO.Pipelines;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Http;
using FabricRag.Web.Ui.Shell;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using Microsoft.Extensions.Options;
using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Tables;

public sealed partial class TableForm : CollectionComponent, IAsyncDisposable
{
    private const string Prompt = "Prompt";
    private const string Embed = "Embed";
    private const string Index = "Index as rows";
    private const int PreviewRows = 5;

    private static readonly string[] Kinds = [Prompt, Embed, Index];

    private SpooledBody? _body;
    private DocumentFile? _table;
    private TablePreview? _preview;
    private TableJobResponse? _reply;
    private string? _doing;
    private bool _listening;
    private bool _isWorkbook;
    private string _kind = Prompt;
    private string _sheet = "";
    private string _template = "";
    private string _system = "";
    private string _schema = "";
    private int? _mostTokens;

    [Parameter]
    public EventCallback<Job> OnStart { get; set; }

    [Inject]
    private IOptions<WebSettings> Settings { get; set; } = null!;

    private bool IsReady => _table is not null && _doing is null;

    private string Chosen => (_table, _preview) switch
    {
        (null, _) => "CSV, TSV, Excel, JSON Lines or Parquet",
        (_, null) => _table.Name,
        _ => $"{_table.Name}: {Words.Count(_preview.TotalRows, "row")}, {Words.Count(_preview.Columns.Count, "column")}",
    };

    private string Example
    {
        get
        {
            var (first, last) = _preview?.Columns is [var one, .., var other] ? (one, other) : ("Title", "Text");
            return _kind == Prompt ? $"Translate to English: {{{last}}}" : $"{{{first}}}: {{{last}}}";
        }
    }

    private string Purpose => _kind switch
    {
        Prompt => "The chat model completes it for each row.",
        Embed => "Each row gets the vector of this text.",
        _ => $"Each row becomes one passage in “{CollectionTitle}” with this text, and its other columns become fields.",
    };

    public async ValueTask DisposeAsync()
    {
        Dispose();
        await ForgetTableAsync();
    }

    // A document's page leads here to have it indexed as rows.
    protected override async Task OnInitializedAsync()
    {
        if (Address["document"] is { Length: > 0 } name)
        {
            (_kind, _doing) = (Index, "Reading the file");
            await TryAsync(() => OpenDocumentAsync(name));
            await PreviewAsync();
        }
    }

    // InputFile hears of a choice only once it has been drawn and has set up its script.
    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender)
        {
            _listening = true;
            _ = InvokeAsync(async () =>
            {
                await Task.Yield();
                StateHasChanged();
            });
        }
    }

    private static string Describe(TableJobResponse reply) => reply switch
    {
        { Job: null, Estimate: var tokens } => $"{Words.Count(reply.Rows, "row")}, about {Words.Count(tokens.InputTokens, "input token")}"
            + (tokens.OutputTokens > 0 ? $" and at most {Words.Count(tokens.OutputTokens, "output token")}." : "."),
        { Resumed: true } => "This work has been sent before, so its job goes on from where it was.",
        _ => $"Started on {Words.Count(reply.Rows, "row")}.",
    };

    private async Task ForgetTableAsync()
    {
        var body = _body;
        (_body, _table, _preview, _reply, _sheet, _isWorkbook) = (null, null, null, null, "", false);
        await (body?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private async Task OpenDocumentAsync(string name)
    {
        var document = await Client.Documents.GetAsync(Collection, name, Lifetime);
        var pipe = new Pipe();
        _ = DownloadAsync(name, pipe.Writer);
        await using var content = pipe.Reader.AsStream();
        _body = await SpooledBody.ReadAsync(content, Lifetime);
        _table = new(name, _body.OpenAsync) { Settings = document.Settings };
        _template = document.Settings?.RowTemplate ?? "";
    }

    // A failure reaches the pipe's reader.
    private async Task DownloadAsync(string name, PipeWriter writer)
    {
        try
        {
            await Client.Documents.DownloadAsync(Collection, name, writer.AsStream(), Lifetime);
            await writer.CompleteAsync();
        }
        catch (Exception error)
        {
            await writer.CompleteAsync(error);
        }
    }

    private async Task ReceiveAsync(InputFileChangeEventArgs change)
    {
        await ForgetTableAsync();
        var limit = Settings.Value.MaxUploadMegabytes;
        if (change.FileCount == 0 || change.File.Size > (long)limit << 20)
        {
            Problem = change.FileCount == 0 ? null : $"The file is larger than {Words.Number(limit)} MB.";
            return;
        }

        (_doing, Problem) = ("Reading the file", null);
        StateHasChanged();
        try
        {
            await using var content = change.File.OpenReadStream(change.File.Size, Lifetime);
            _body = await SpooledBody.ReadAsync(content, Lifetime);
            _table = new(change.File.Name, _body.OpenAsync);
        }
        catch (Exception error) when (error is RpcException or IOException or JSException or TimeoutException or InvalidOperationException)
        {
            Problem = (error as RpcException)?.Status.Detail ?? "The file could not be read, or the connection broke.";
        }

        await PreviewAsync();
    }

    private async Task PreviewAsync()
    {
        if (_table is { } table)
        {
            await TryAsync(async () =>
            {
                var request = new PreviewTableRequest { Collection = Collection, Sheet = _sheet, Rows = PreviewRows };
                _preview = await Client.Tables.PreviewAsync(table, request, Lifetime);
                (_sheet, _isWorkbook) = (_preview.Sheet, _preview.Sheet.Length > 0);
            });
        }

        _doing = null;
    }

    private async Task SendAsync(bool dryRun)
    {
        (_doing, _reply) = ("Checking the table", null);
        await TryAsync(() => _kind == Index ? IndexAsync(_table!) : StartAsync(_table!, dryRun));
        _doing = null;
    }

    private async Task StartAsync(DocumentFile table, bool dryRun)
    {
        var header = new TableHeader { Collection = Collection, Template = _template, Sheet = _sheet, DryRun = dryRun };
        var options = new PromptOptions { System = _system, JsonSchema = _schema, MaxOutputTokens = _mostTokens ?? 0 };
        _reply = _kind == Prompt
            ? await Client.Tables.PromptAsync(table, header, options, Lifetime)
            : await Client.Tables.EmbedAsync(table, header, Lifetime);
        if (_reply.Job is { } job)
        {
            await OnStart.InvokeAsync(job);
        }
    }

    private async Task IndexAsync(DocumentFile table)
    {
        // A dry run names a mistyped column while the template is still here to mend.
        await Client.Tables.EmbedAsync(table, new() { Collection = Collection, Template = _template, DryRun = true }, Lifetime);

        var settings = new DocumentSettings(table.Settings ?? new()) { RowTemplate = _template };
        var file = new DocumentFile(table.Name, _body!.OpenAsync) { Settings = settings };
        file = new(file.Name, file.OpenAsync) { Settings = await KeptSettings.AddToAsync(file, Client, Collection, Lifetime) };
        var reply = await Client.Documents.UploadAsync(Collection, [file], Lifetime).SingleAsync(Lifetime);
        if (reply.HasError)
        {
            throw DomainErrors.InvalidArgument("name", reply.Error);
        }

        await Workspace.RefreshAsync(Lifetime);
        Navigation.NavigateTo(Links.Page("document", Collection, ("name", reply.Name), ("view", "Chunks")));
    }
}
