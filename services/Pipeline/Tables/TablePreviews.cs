using System.Globalization;
using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Documents;
using FabricRag.Pipeline.Uploads;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Tables.Rows;

namespace FabricRag.Pipeline.Tables;

/// <summary>Shows the first rows of a table, or of a job's result so far.</summary>
internal sealed class TablePreviews(Spool spool, UploadReader uploads, TableJobs jobs)
{
    private const int DefaultRows = 10;
    private const int MostRows = 100;
    private const int MostColumns = 200;
    private const int LongestCell = 1000;
    private const int NumbersOfVector = 3;

    // Keeps the reply under gRPC's default limit of 4 MB.
    private const int MostCharacters = 1_000_000;

    public async Task<TablePreview> OfTableAsync(
        IAsyncEnumerable<PreviewTableRequest> frames, Caller caller, CancellationToken cancellationToken)
    {
        await using var frame = frames.GetAsyncEnumerator(cancellationToken);
        var request = await frame.MoveNextAsync() ? frame.Current : new();
        caller.Writable(request.Collection);
        var count = CountOf(request.Rows);
        if (DocumentRules.CheckName(request.Name) is not null)
        {
            throw DomainErrors.InvalidArgument("name", "The table needs a file name, with no control characters.");
        }

        using var file = spool.Create();
        do
        {
            if (uploads.CheckSize(file.Size + frame.Current.Data.Length) is { } error)
            {
                throw DomainErrors.InvalidArgument("data", error);
            }

            await file.WriteAsync(frame.Current.Data.Memory, cancellationToken);
        }
        while (await frame.MoveNextAsync());

        await using var stream = file.OpenRead();
        var table = await TableInput.OpenFileAsync(stream, request.Name, [], request.Sheet, cancellationToken);
        var rows = await table.ReadRowsAsync(cancellationToken).Take(count).ToListAsync(cancellationToken);
        return Describe(table, table.Columns, rows, keptAtEnd: 0);
    }

    public async Task<TablePreview> OfResultAsync(
        PreviewResultRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var count = CountOf(request.Rows);
        var (job, table) = await jobs.GetOwnAsync(request.JobId, caller, cancellationToken);
        await using var stream = await jobs.OpenInputAsync(table, cancellationToken);
        var input = await TableInput.OpenAsync(stream, table.Request.Header, job.Kind, cancellationToken);
        var schema = new ResultSchema(table.Request.Options.JsonSchema);

        // Results are stored in any order, so a row that has none yet is passed over.
        var reached = table with { Texts = await jobs.CountReachedAsync(table, cancellationToken) };
        await using var stored = jobs.ReadResultsAsync(reached, cancellationToken).GetAsyncEnumerator(cancellationToken);
        List<Row> rows = [];
        await foreach (var row in input.ReadAsync(cancellationToken))
        {
            List<Catalog.TableResultRecord?> results = [];
            while (results.Count < row.Texts.Length && await stored.MoveNextAsync())
            {
                results.Add(stored.Current);
            }

            if (results.Count < row.Texts.Length || rows.Count == count)
            {
                break;
            }

            if (row.Row.Number > request.AfterRow && !results.Contains(null))
            {
                rows.Add(row.Row with { Cells = TableResults.CellsOf(job.Kind, row, results!, schema) });
            }
        }

        var columns = TableResults.ColumnsOf(job.Kind, input, schema, table.HasLists);
        return Describe(input.File, columns, rows, keptAtEnd: columns.Count - input.File.Columns.Count);
    }

    private static int CountOf(int rows) => rows switch
    {
        0 => DefaultRows,
        > 0 and <= MostRows => rows,
        _ => throw DomainErrors.InvalidArgument("rows", $"A preview has 1 to {MostRows} rows."),
    };

    private static TablePreview Describe(TableFile table, IReadOnlyList<Column> columns, List<Row> rows, int keptAtEnd)
    {
        var leading = MostColumns - Math.Min(keptAtEnd, MostColumns);
        var shown = Enumerable.Range(0, columns.Count)
            .Where(index => index < leading || index >= columns.Count - (MostColumns - leading))
            .ToList();
        var longest = Math.Min(LongestCell, MostCharacters / Math.Max(1, shown.Count * (rows.Count + 1)));

        var preview = new TablePreview
        {
            Columns = { shown.Select(index => Inputs.Shorten(columns[index].Name, LongestCell)) },
            TotalRows = table.RowCount,
            Sheet = table.Sheet,
            Warnings = { table.Warnings },
        };
        preview.Rows.Add(rows.Select(row => new PreviewRow
        {
            Number = row.Number,
            Cells = { shown.Select(index => Inputs.Shorten(TextOf(row.Cells[index]), longest)) },
        }));
        if (shown.Count < columns.Count)
        {
            preview.Warnings.Add($"The preview has {shown.Count} of the {columns.Count} columns.");
        }

        return preview;
    }

    private static string TextOf(Cell cell)
    {
        if (cell.Kind != CellKind.Vector)
        {
            return cell.Text;
        }

        var first = cell.Vector.ToArray().Take(NumbersOfVector);
        return $"[{string.Join(", ", first.Select(number => number.ToString("0.000", CultureInfo.InvariantCulture)))}, …]";
    }
}
