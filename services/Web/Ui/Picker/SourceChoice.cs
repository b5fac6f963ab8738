using FabricRag.Contracts;
using FabricRag.Web.Ui.Shell;

namespace FabricRag.Web.Ui.Picker;

/// <summary>What a question or a search draws on. With nothing chosen, that is the whole collection that is shown.</summary>
public sealed record SourceChoice
{
    public static SourceChoice Everything { get; } = new();

    /// <summary>The collections besides the one that is shown.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    public IReadOnlyList<string> Folders { get; init; } = [];

    public IReadOnlyList<string> Documents { get; init; } = [];

    public IReadOnlyList<string> Tags { get; init; } = [];

    public string Where { get; init; } = "";

    public bool IsEverything => Key.Length == 0;

    /// <summary>Equal choices have the same key.</summary>
    public string Key => Links.WithQuery("", ToQuery());

    public static SourceChoice From(Address address) => new()
    {
        Others = [.. address.All("also").Where(name => name != address["collection"]).Distinct()],
        Folders = address.All("folder"),
        Documents = address.All("document"),
        Tags = [.. address.All("tag").Union(address["tags"].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))],
        Where = address["where"],
    };

    public static SourceChoice From(AskRequest request, string shown) => new()
    {
        Others = [.. request.Collections.Where(name => name != shown)],
        Folders = [.. request.Filter?.Folders ?? []],
        Documents = [.. request.Filter?.Documents ?? []],
        Tags = [.. request.Filter?.Tags ?? []],
        Where = request.Filter?.Where ?? "",
    };

    /// <summary>The list with the item if it lacked it, and without it otherwise.</summary>
    public static IReadOnlyList<string> Toggle(IReadOnlyList<string> list, string item) =>
        list.Contains(item) ? [.. list.Where(other => other != item)] : [.. list, item];

    public (string Name, object? Value)[] ToQuery() =>
        [("also", Others), ("folder", Folders), ("document", Documents), ("tag", Tags), ("tags", null), ("where", Where)];

    public SearchFilter ToFilter() => new() { Documents = { Documents }, Folders = { Folders }, Tags = { Tags }, Where = Where };
}
