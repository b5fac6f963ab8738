using FabricRag.Contracts;

namespace FabricRag.Web.Ui.Documents;

/// <summary>The documents that are ticked: some by name, on any page of the list, or all that pass its filter.</summary>
public sealed class Selection
{
    private const int NamesPerCall = 1000;

    private readonly HashSet<string> _names = [];
    private DocumentFilter? _filter;
    private long _total;
    private string? _lastTicked;

    public bool IsAll => _filter is not null;

    public long Count => IsAll ? _total : _names.Count;

    public IReadOnlyCollection<string> Names => _names;

    public bool Has(string name) => IsAll || _names.Contains(name);

    /// <param name="name">The document that was clicked.</param>
    /// <param name="page">The names that are shown, in order.</param>
    /// <param name="extend">Does the same to all between this one and the one that was clicked before.</param>
    public void Toggle(string name, List<string> page, bool extend)
    {
        var (from, to) = (page.IndexOf(_lastTicked ?? ""), page.IndexOf(name));
        var names = extend && from >= 0 && to >= 0 ? page[Math.Min(from, to)..(Math.Max(from, to) + 1)] : [name];
        Set(names, !Has(name), page);
        _lastTicked = name;
    }

    public void TogglePage(List<string> page) => Set(page, !page.TrueForAll(Has), page);

    public void SelectAll(DocumentFilter filter, long total) => (_filter, _total) = (filter, total);

    /// <summary>Follows the list's total, so that a confirmation counts what would be changed.</summary>
    public void Recount(long total) => _total = total;

    public void Forget(string name) => _names.Remove(name);

    public void Clear()
    {
        _names.Clear();
        _filter = null;
    }

    /// <summary>One for each call that it takes.</summary>
    public List<DocumentSelection> ToMessages() => IsAll
        ? [new() { Filter = _filter }]
        : [.. _names.Chunk(NamesPerCall).Select(names => new DocumentSelection { Names = { names } })];

    private void Set(List<string> names, bool isTicked, List<string> page)
    {
        if (IsAll)
        {
            Clear();
            _names.UnionWith(page);
        }

        if (isTicked)
        {
            _names.UnionWith(names);
        }
        else
        {
            _names.ExceptWith(names);
        }
    }
}
