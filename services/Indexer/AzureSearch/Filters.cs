using FabricRag.Contracts;
using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Writes OData filters. Null lets everything pass.</summary>
internal static class Filters
{
    public static string? All(params IEnumerable<string?> filters) =>
        string.Join(" and ", filters.OfType<string>()) is { Length: > 0 } all ? all : null;

    public static string Compare(string field, string comparison, string value) => $"{field} {comparison} '{value.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>The values are digests, versions or kinds, so none holds a comma or a quote.</summary>
    public static string In(string field, params IEnumerable<string> values) => $"search.in({field}, '{string.Join(',', values)}', ',')";

    /// <summary>The entries of the documents that a filter names. Null if it also has folders, which only chunks know.</summary>
    public static string? Documents(SearchFilter? filter) =>
        filter is { Documents.Count: > 0, Folders.Count: 0 } ? Named(filter) : null;

    /// <summary>The chunks that pass a search's filter, in the documents that the viewer may see.</summary>
    public static string Chunks(SearchFilter? filter, Condition? condition, Viewer? viewer) => All(
    [
        Compare(Schema.Kind, "eq", Kinds.Chunk),
        filter is { Folders.Count: > 0 } ? NamedOrInFolders(filter) : Documents(filter),
        condition is null ? null : ConditionFilter.Of(condition),
        .. Digest.OfLabels(filter?.Tags ?? [], filter?.Fields ?? []).Select(label => $"{Schema.Labels}/any(label: {Compare("label", "eq", label)})"),
        viewer switch
        {
            { Unrestricted: true } => null,
            { Principals: [_, ..] principals } => $"(not {Schema.Readers}/any() or {Schema.Readers}/any(reader: {In("reader", principals.Select(Digest.Of))}))",
            _ => $"not {Schema.Readers}/any()",
        },
    ])!;

    private static string Named(SearchFilter filter) => In(Schema.DocumentKey, filter.Documents.Select(Digest.Of));

    private static string NamedOrInFolders(SearchFilter filter)
    {
        var inFolders = $"{Schema.Folders}/any(folder: {In("folder", filter.Folders.Select(Digest.Of))})";
        return filter.Documents.Count == 0 ? inFolders : $"({Named(filter)} or {inFolders})";
    }
}
