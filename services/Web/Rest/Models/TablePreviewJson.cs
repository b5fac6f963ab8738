using System.ComponentModel;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

[Description("Some rows of a table, as text.")]
internal sealed record TablePreviewJson(
    IReadOnlyList<string> Columns,
    IReadOnlyList<PreviewRowJson> Rows,
    long TotalRows,
    string? Sheet,
    IReadOnlyList<string> Warnings)
{
    public static TablePreviewJson From(TablePreview preview) => new(
        preview.Columns,
        [.. preview.Rows.Select(row => new PreviewRowJson(row.Number, row.Cells))],
        preview.TotalRows,
        preview.Sheet.OrNull(),
        preview.Warnings);
}

internal sealed record PreviewRowJson([property: Description("In its sheet or file.")] long Number, IReadOnlyList<string> Cells);
