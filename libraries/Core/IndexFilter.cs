using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;

namespace FabricRag;

/// <summary>A caller's filter, checked and in the form that the Indexer takes.</summary>
/// <param name="Filter">All but its <c>where</c>.</param>
/// <param name="Condition">Its <c>where</c>, parsed.</param>
public readonly record struct IndexFilter(SearchFilter? Filter, Condition? Condition)
{
    private const int MostValues = 1_000;

    public static IndexFilter Of(SearchFilter? filter)
    {
        if (filter is null)
        {
            return default;
        }

        if (filter.Documents.Count + filter.Folders.Count + filter.Tags.Count + filter.Fields.Count > MostValues)
        {
            throw DomainErrors.InvalidArgument(
                "filter", $"A filter has at most {MostValues} documents, folders, tags and fields in all.");
        }

        SearchFilter rest = new(filter) { Where = "" };
        rest.Folders.Clear();
        rest.Folders.Add(filter.Folders.Select(CheckFolder));
        try
        {
            return new(rest, WhereParser.Parse(filter.Where));
        }
        catch (FormatException error)
        {
            throw DomainErrors.InvalidArgument("filter.where", error.Message);
        }
    }

    private static string CheckFolder(string folder)
    {
        // A shell completes a folder's name as ./hr/.
        var name = string.Join('/', folder.Split('/').Where(part => part is not ("" or ".")));
        return name.Length > 0
            ? name
            : throw DomainErrors.InvalidArgument("filter.folders", "A folder needs a name, such as hr/policies.");
    }
}
