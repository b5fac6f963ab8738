using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Contracts;

namespace FabricRag.Cli.Docs;

internal sealed class DocsListCommand : CliCommand
{
    private const int LargestPage = 1000;

    private readonly ListingOptions _filter;
    private readonly Option<DocumentOrder> _order;
    private readonly Option<bool> _descending;
    private readonly Option<int?> _limit;

    public DocsListCommand()
        : base("list", "List a collection's documents.")
    {
        _filter = new(this);
        _order = Takes(CommonOptions.Choice(
            "--sort",
            "What to sort by. [default: name]",
            ("name", DocumentOrder.Name),
            ("updated", DocumentOrder.UpdateTime),
            ("created", DocumentOrder.CreateTime),
            ("size", DocumentOrder.Size)));
        _descending = Takes(CommonOptions.Flag("--descending", "Put the last, newest or largest first."));
        _limit = Takes(CommonOptions.Number("--limit", 1, int.MaxValue, "The most documents to list. [default: all]"));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var limit = run.Get(_limit) ?? int.MaxValue;
        var request = new ListDocumentsRequest
        {
            Collection = run.Collection,
            Filter = _filter.Read(run),
            Order = run.Get(_order),
            Descending = run.Get(_descending),
            PageSize = Math.Min(limit, LargestPage),
        };
        await run.ListAsync(
            run.Client.Documents.ListAsync(request, run.Cancellation).Take(limit),
            ToJson,
            ["DOCUMENT", "STATUS", "PAGES", "CHUNKS", "SIZE", "UPDATED", "NOTES"],
            document => [document.Name, Statuses.Phrase(Words.Of(document.Status)), $"{document.Pages()}", $"{document.Chunks}", Words.Size(document.Size), Words.LocalTime(document.UpdateTime), Notes(document)],
            $"Collection '{run.Collection}' has no {(request.Filter is null ? "" : "such ")}documents.");
        return ExitCode.Done;
    }

    private static string Notes(Document document) => string.Join("; ", new[]
    {
        document.Error,
        document.Wait?.Detail ?? "",
        document is { Searchable: true, Status: DocumentStatus.Failed } ? "the version before still answers" : "",
        document.Settings is { Tags.Count: > 0 } ? $"tags: {string.Join(", ", document.Settings.Tags)}" : "",
        document.Settings is { Metadata.Count: > 0 } ? $"metadata: {MetadataItems.Describe(document.Settings.Metadata)}" : "",
        document.Settings is { Readers.Count: > 0 } ? $"readers: {string.Join(", ", document.Settings.Readers)}" : "",
        document.Summary is { Warnings.Count: > 0 } ? Words.Count(document.Summary.Warnings.Count, "warning") : "",
    }.Where(note => note.Length > 0));

    private static JsonObject ToJson(Document document) => new()
    {
        ["document"] = document.Name,
        ["status"] = Words.Of(document.Status),
        ["searchable"] = document.Searchable,
        ["pages"] = document.Pages(),
        ["chunks"] = document.Chunks,
        ["error"] = document.Error.OrNull(),
        ["wait"] = document.Wait.ToJson(),
        ["warnings"] = (document.Summary?.Warnings).ToJson(),
        ["title"] = document.Summary?.Title.OrNull(),
        ["media_type"] = document.Summary?.MediaType.OrNull(),
        ["size"] = document.Size,
        ["sha256"] = document.Sha256,
        ["tags"] = (document.Settings?.Tags).ToJson(),
        ["metadata"] = (document.Settings?.Metadata).ToJson(),
        ["readers"] = (document.Settings?.Readers).ToJson(),
        ["source"] = document.Settings?.Source.OrNull(),
        ["source_url"] = document.Settings?.SourceUrl.OrNull(),
        ["job"] = document.JobId.OrNull(),
        ["created"] = document.CreateTime.ToJson(),
        ["updated"] = document.UpdateTime.ToJson(),
    };
}
