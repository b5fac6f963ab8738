using System.Globalization;
using FabricRag.Web.Ui.Viewer;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Primitives;

namespace FabricRag.Web.Ui.Shell;

/// <summary>Where the tab is. What a page shows is kept here, so that a reload, Back and a link all find it.</summary>
public sealed class Address
{
    private readonly NavigationManager _navigation;
    private readonly Dictionary<string, StringValues> _query;

    public Address(NavigationManager navigation)
    {
        var uri = new Uri(navigation.Uri);
        (_navigation, _query) = (navigation, QueryHelpers.ParseQuery(uri.Query));
        Path = uri.AbsolutePath.Trim('/').ToLowerInvariant();
        HistoryState = navigation.HistoryEntryState;
        Passage = PassageLink.From(this);
    }

    /// <summary>Such as "documents". Empty for Ask.</summary>
    public string Path { get; }

    public string? HistoryState { get; }

    /// <summary>What the viewer shows beside the page.</summary>
    public PassageLink? Passage { get; }

    /// <summary>A parameter's value. Empty when it is absent.</summary>
    public string this[string name] => _query.GetValueOrDefault(name).FirstOrDefault() ?? "";

    public string[] All(string name) => [.. _query.GetValueOrDefault(name).OfType<string>().Where(value => value.Length > 0)];

    public int? Number(string name) => int.TryParse(this[name], CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>This address with other values for some parameters. Null or empty removes one.</summary>
    public string With(params (string Name, object? Value)[] changes)
    {
        var kept = _query
            .Where(pair => !Array.Exists(changes, change => change.Name == pair.Key))
            .Select(pair => (pair.Key, (object?)pair.Value));
        return Links.WithQuery($"/{Path}", [.. kept, .. changes]);
    }

    /// <summary>Makes a change that Back undoes.</summary>
    public void Push(params (string Name, object? Value)[] changes) => _navigation.NavigateTo(With(changes));

    public void Replace(params (string Name, object? Value)[] changes) => _navigation.NavigateTo(With(changes), replace: true);
}
