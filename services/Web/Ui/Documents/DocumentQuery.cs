using FabricRag.Contracts;
using FabricRag.Web.Ui.Controls;
using FabricRag.Web.Ui.Shell;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Web.Ui.Documents;

/// <summary>Which documents the list shows, and in what order, as its address says.</summary>
public sealed record DocumentQuery
{
    private const int MostDays = 36_500;

    private static readonly Dictionary<string, DocumentOrder> Orders = new()
    {
        ["name"] = DocumentOrder.Name,
        ["size"] = DocumentOrder.Size,
        ["added"] = DocumentOrder.CreateTime,
        ["updated"] = DocumentOrder.UpdateTime,
    };

    public string Folder { get; init; } = "";

    public string Name { get; init; } = "";

    public DocumentStatus Status { get; init; }

    public string Tag { get; init; } = "";

    public string Kind { get; init; } = "";

    /// <summary>Only what has changed in so many days. 0 means at any time.</summary>
    public int Days { get; init; }

    /// <summary>A column's name, with "-" in front for descending.</summary>
    public string Sort { get; init; } = "name";

    public int Skip { get; init; }

    /// <summary>Something besides the folder narrows the list.</summary>
    public bool IsFiltered => Unordered != new DocumentQuery { Folder = Folder };

    /// <summary>Equal for queries that hold the same documents.</summary>
    public DocumentQuery Unordered => this with { Sort = "name", Skip = 0 };

    /// <summary>The change to an address that removes the filters.</summary>
    public static (string Name, object? Value)[] NoFilter =>
        [("q", null), ("status", null), ("tag", null), ("kind", null), ("days", null), Paging.First];

    public static DocumentQuery From(Address address) => new()
    {
        Folder = address["folder"].Trim('/'),
        Name = address["q"],
        Status = System.Enum.GetValues<DocumentStatus>().FirstOrDefault(status => status.ToString() == address["status"]),
        Tag = address["tag"],
        Kind = address["kind"],
        Days = Math.Clamp(address.Number("days") ?? 0, 0, MostDays),
        Sort = Orders.ContainsKey(address["sort"].TrimStart('-')) ? address["sort"] : "name",
        Skip = Paging.Skip(address),
    };

    public DocumentFilter ToFilter(DateTimeOffset now) => new()
    {
        Folder = Folder,
        NameContains = Name,
        Tags = { Tag is "" ? [] : new[] { Tag } },
        Kinds = { Kind is "" ? [] : new[] { Kind } },
        Statuses = { Status is DocumentStatus.Unspecified ? [] : new[] { Status } },
        UpdatedSince = Days > 0 ? now.AddDays(-Days).ToTimestamp() : null,
    };

    public ListDocumentsRequest ToRequest(string collection, DateTimeOffset now) => new()
    {
        Collection = collection,
        Filter = ToFilter(now),
        Order = Orders[Sort.TrimStart('-')],
        Descending = Sort.StartsWith('-'),
        Skip = Skip,
        PageSize = Paging.Size,
        WithTotal = true,
    };
}
