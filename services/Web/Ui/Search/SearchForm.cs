using FabricRag.Contracts;
using FabricRag.Web.Ui.Picker;
using FabricRag.Web.Ui.Shell;

namespace FabricRag.Web.Ui.Search;

/// <summary>A search as it is typed.</summary>
internal sealed record SearchForm
{
    private const int DefaultTop = 10;

    public static IReadOnlyList<string> Modes { get; } = [nameof(SearchMode.Hybrid), nameof(SearchMode.Keyword), nameof(SearchMode.Vector)];

    public string Query { get; set; } = "";

    public string Mode { get; set; } = Modes[0];

    public SourceChoice Sources { get; set; } = SourceChoice.Everything;

    public string Fields { get; set; } = "";

    public int Top { get; set; } = DefaultTop;

    public bool Explain { get; set; }

    /// <summary>Equal searches have the same key.</summary>
    public string Key => Links.WithQuery("", ToQuery());

    public bool HasOptions => Fields.Length > 0 || Top != DefaultTop;

    public static SearchForm From(Address address) => new()
    {
        Query = address["q"],
        Mode = address["mode"].OrNull() ?? Modes[0],
        Sources = SourceChoice.From(address),
        Fields = address["fields"],
        Top = address.Number("top") ?? DefaultTop,
        Explain = address["explain"] == "true",
    };

    /// <summary>The parameters of the page's address. What is at its default is left out.</summary>
    public (string Name, object? Value)[] ToQuery() =>
    [
        ("q", Query),
        ("mode", Mode == Modes[0] ? null : Mode),
        .. Sources.ToQuery(),
        ("fields", Fields),
        ("top", Top == DefaultTop ? null : Top),
        ("explain", Explain ? "true" : null),
    ];

    public SearchRequest ToRequest(string collection)
    {
        var filter = Sources.ToFilter();
        foreach (var field in Fields.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (field.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                throw DomainErrors.InvalidArgument("fields", $"Write the field filter “{field}” as NAME=VALUE.");
            }

            filter.Fields[name] = value;
        }

        return new()
        {
            Collection = collection,
            Collections = { Sources.Others },
            Query = Query,
            Mode = Enum.TryParse<SearchMode>(Mode, ignoreCase: true, out var known) ? known : default,
            Filter = filter,
            Top = Top,
            Explain = Explain,
        };
    }
}
