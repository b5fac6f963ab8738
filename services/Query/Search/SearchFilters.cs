using FabricRag.Contracts;

namespace FabricRag.Query.Search;

internal static class SearchFilters
{
    /// <summary>Narrows a filter to some of the documents that it let through, and keeps its other demands.</summary>
    public static SearchFilter Within(this SearchFilter? filter, params IEnumerable<string> documents)
    {
        var narrowed = filter?.Clone() ?? new();
        narrowed.Folders.Clear();
        narrowed.Documents.Clear();
        narrowed.Documents.Add(documents);
        return narrowed;
    }
}
