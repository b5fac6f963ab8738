using System.CommandLine;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Client;
using FabricRag.Contracts;

namespace FabricRag.Cli.Tables;

internal sealed class PreviewCommand : CliCommand
{
    private const int CellWidth = 40;

    private readonly Argument<string> _file;
    private readonly Option<string> _job;
    private readonly Option<string> _sheet;
    private readonly Option<int?> _rows;

    public PreviewCommand()
        : base("preview", "Show the columns and first rows of a table, or of a table job's result so far.")
    {
        _file = Takes(new Argument<string>("file")
        {
            Description = "A CSV, TSV, XLSX, XLS, JSON Lines or Parquet file.",
            Arity = ArgumentArity.ZeroOrOne,
        });
        _job = Takes(new Option<string>("--job") { Description = "A job of `prompt` or `embed`, in place of a file.", HelpName = "id" });
        _sheet = Takes(new Option<string>("--sheet") { Description = "The sheet of a workbook. [default: the first]", HelpName = "name" });
        _rows = Takes(CommonOptions.Number("--rows", 1, 100, "How many rows to show. [default: 10]"));
    }

    public override async Task<ExitCode> RunAsync(Invocation run)
    {
        var preview = await FetchAsync(run);
        preview.Warnings.ToList().ForEach(run.Warn);
        await run.ListAsync(
            preview.Rows.ToAsyncEnumerable(),
            row => new()
            {
                ["row"] = row.Number,
                ["cells"] = new JsonObject(preview.Columns.Zip(row.Cells, Property).DistinctBy(cell => cell.Key)),
            },
            [.. preview.Columns],
            row => [.. row.Cells.Select(cell => new Phrase(Layout.Shorten(SafeText.OneLine(cell), CellWidth)))],
            "No row has its result yet.");
        run.Note($"{preview.Rows.Count} of {Words.Count(preview.TotalRows, "row")}.");
        return ExitCode.Done;
    }

    private static KeyValuePair<string, JsonNode?> Property(string column, string cell) => new(column, cell);

    private Task<TablePreview> FetchAsync(Invocation run)
    {
        var (path, rows) = (run.Get(_file), run.Get(_rows) ?? 0);
        if (run.Has(_job) == (path is not null))
        {
            throw CliException.WrongCall("Give either a file or --job.");
        }

        if (path is null)
        {
            return run.Client.Tables.PreviewResultAsync(new() { JobId = run.Get(_job), Rows = rows }, run.Cancellation);
        }

        var request = new PreviewTableRequest { Collection = run.Collection, Sheet = run.Get(_sheet) ?? "", Rows = rows };
        return run.Client.Tables.PreviewAsync(DocumentFile.FromPath(InputFile.Existing(path)), request, run.Cancellation);
    }
}
