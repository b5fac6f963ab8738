using System.Text.Json;
using FabricRag.Files;
using FabricRag.Files.Json;
using FabricRag.Tables.Rows;

namespace FabricRag.Pipeline.Tables;

/// <summary>A row and what goes to the model for it.</summary>
/// <param name="Row">The row.</param>
/// <param name="Texts">One text, or those of a cell's list. A blank one goes to no model.</param>
/// <param name="IsList">Whether the cell holds a list, so that its result is one too.</param>
internal sealed record RowTexts(Row Row, string[] Texts, bool IsList);

/// <summary>A table, with the texts that a header makes of its rows.</summary>
internal sealed class TableInput(TableFile file, RowTemplate template, bool takesLists)
{
    public TableFile File => file;

    public RowTemplate Template => template;

    public static RowTemplate TemplateOf(TableHeader header) => header switch
    {
        { Column.Length: > 0 } => RowTemplate.OfColumn(header.Column),
        { HasTemplate: true } when new RowTemplate(header.Template) is { Columns.Count: > 0 } template => template,
        _ => throw DomainErrors.InvalidArgument("template", "Name a column, or give a template with one in braces, such as \"Translate: {Text}\"."),
    };

    public static async Task<TableInput> OpenAsync(Stream stream, TableHeader header, JobKind kind, CancellationToken cancellationToken)
    {
        var template = TemplateOf(header);
        var table = await OpenFileAsync(stream, header.Name, template.Columns, header.Sheet, cancellationToken);
        return new(table, template, kind == JobKind.Prompt && header.HasColumn);
    }

    public static async Task<TableFile> OpenFileAsync(
        Stream stream, string name, IReadOnlyCollection<string> columns, string sheet, CancellationToken cancellationToken)
    {
        try
        {
            return await TableFile.OpenAsync(stream, name, columns, sheet, cancellationToken);
        }
        catch (BadFileException error)
        {
            throw error.Unsupported ? DomainErrors.UnsupportedType(error.Message) : DomainErrors.InvalidArgument("data", error.Message);
        }
    }

    public IAsyncEnumerable<RowTexts> ReadAsync(CancellationToken cancellationToken)
    {
        var render = template.Bind(file);
        return file.ReadRowsAsync(cancellationToken).Select(row =>
        {
            var text = render(row);
            return takesLists && ListIn(text) is { } list ? new RowTexts(row, list, IsList: true) : new(row, [text], IsList: false);
        });
    }

    private static string[]? ListIn(string cell)
    {
        try
        {
            return cell.AsSpan().Trim() is ['[', .., ']'] && JsonElement.Parse(cell).EnumerateArray().ToList() is var items && items.TrueForAll(item => item.ValueKind == JsonValueKind.String)
                ? [.. items.Select(JsonValues.TextOf)]
                : null;
        }
        catch (JsonException)
        {
            // A prompt that merely starts and ends with brackets.
            return null;
        }
    }
}
