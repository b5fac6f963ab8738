using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using FabricRag.Files;
using FabricRag.Files.Json;
using FabricRag.Pipeline.Catalog;
using FabricRag.Tables.Rows;
using FabricRag.Tables.Writing;

namespace FabricRag.Pipeline.Tables;

/// <summary>Joins a job's input with its results while they are sent, so that one job can be had in every format.</summary>
internal sealed class TableResults(TableJobs tables)
{
    public async Task<ResultSummary> WriteAsync(JobRecord job, TableJobRecord table, TableFormat format, FrameStream output, CancellationToken cancellationToken)
    {
        if (!Enum.IsDefined(format) || (job.Kind == JobKind.Embed && format > TableFormat.Parquet))
        {
            throw DomainErrors.InvalidArgument("format", job.Kind == JobKind.Embed ? "Vectors are written as Parquet or JSON Lines." : "No such format is known.");
        }

        await using var stream = await tables.OpenInputAsync(table, cancellationToken);
        var input = await TableInput.OpenAsync(stream, table.Request.Header, job.Kind, cancellationToken);
        var schema = new ResultSchema(table.Request.Options.JsonSchema);
        var columns = ColumnsOf(job.Kind, input, schema, table.HasLists);
        var summary = new ResultSummary { Usage = job.ToMessage().Usage };
        var rows = JoinAsync(cancellationToken);
        try
        {
            await (format switch
            {
                TableFormat.Parquet => ParquetRowWriter.WriteAsync(columns, rows, output, cancellationToken),
                TableFormat.Xlsx => XlsxWriter.WriteAsync(columns, rows, output, cancellationToken),
                TableFormat.Csv or TableFormat.Tsv => DelimitedWriter.WriteAsync(columns, rows, output, format == TableFormat.Csv ? ',' : '\t', cancellationToken),
                _ => JsonLinesWriter.WriteAsync(columns, rows, output, cancellationToken),
            });
        }
        catch (BadFileException error)
        {
            throw DomainErrors.InvalidArgument("format", error.Message);
        }

        await output.SendAsync(all: true);
        return summary;

        async IAsyncEnumerable<Cell[]> JoinAsync([EnumeratorCancellation] CancellationToken token)
        {
            await using var stored = tables.ReadResultsAsync(table, token).GetAsyncEnumerator(token);
            await foreach (var row in input.ReadAsync(token))
            {
                List<TableResultRecord> results = [];
                while (results.Count < row.Texts.Length && await stored.MoveNextAsync())
                {
                    results.Add(stored.Current ?? new(job.Id, 0, [], "The job ended before it came to this row."));
                }

                var error = ErrorOf(row, results);
                summary.Rows++;
                summary.FirstError = error.Length > 0 && summary.FailedRows++ == 0 ? $"Row {row.Row.Number}: {error}" : summary.FirstError;
                yield return CellsOf(job.Kind, row, results, schema);
                await output.SendAsync(all: false);
            }
        }
    }

    public static List<Column> ColumnsOf(JobKind kind, TableInput input, ResultSchema schema, bool hasLists) =>
        Column.Distinct([.. input.File.Columns, .. AddedColumns(kind, schema, hasLists)]);

    /// <summary>A row of the input with the results of its texts.</summary>
    public static Cell[] CellsOf(JobKind kind, RowTexts row, List<TableResultRecord> results, ResultSchema schema)
    {
        var error = Cell.Of(ErrorOf(row, results));
        if (kind == JobKind.Embed)
        {
            return [.. row.Row.Cells, VectorOf(results[0]), error];
        }

        var inputTokens = Cell.Of(results.Sum(one => one.InputTokens));
        var outputTokens = Cell.Of(results.Sum(one => one.OutputTokens));
        return [.. row.Row.Cells, .. CompletionsOf(results, schema, row.IsList), error, inputTokens, outputTokens];
    }

    private static string ErrorOf(RowTexts row, List<TableResultRecord> results)
    {
        var failed = results.Index().Where(result => result.Item.Error.Length > 0);
        return string.Join(
            ' ', failed.Select(result => row.IsList ? $"Prompt {result.Index + 1}: {result.Item.Error}" : result.Item.Error));
    }

    private static IEnumerable<Column> AddedColumns(JobKind kind, ResultSchema schema, bool hasLists) => kind == JobKind.Embed
        ? [new("embedding", CellKind.Vector), new("error", CellKind.Text)]
        :
        [
            new("completion", CellKind.Text), .. schema.Columns.Select(column => hasLists ? column with { Kind = CellKind.Text } : column),
            new("error", CellKind.Text), new("input_tokens", CellKind.WholeNumber), new("output_tokens", CellKind.WholeNumber),
        ];

    private static Cell VectorOf(TableResultRecord result) => result.Data.Length == 0 ? default : new(CellKind.Vector, null, MemoryMarshal.Cast<byte, float>(result.Data).ToArray());

    /// <summary>The completion and its fields. For a list of prompts each of these cells is a list.</summary>
    private static IEnumerable<Cell> CompletionsOf(List<TableResultRecord> results, ResultSchema schema, bool isList)
    {
        var cells = results.Select(result => Encoding.UTF8.GetString(result.Data)).Select(text => (Cell[])[Cell.Of(text), .. schema.Read(text).Cells]).ToList();
        return !isList ? cells[0] : Enumerable.Range(0, schema.Columns.Count() + 1).Select(column => new Cell(CellKind.Json, $"[{string.Join(',', cells.Select(one => JsonOf(one[column])))}]"));
    }

    private static string JsonOf(Cell cell) => cell.Kind is CellKind.Empty or CellKind.Text ? JsonSerializer.Serialize(cell.Value, JsonValues.Readable) : cell.Text;
}
