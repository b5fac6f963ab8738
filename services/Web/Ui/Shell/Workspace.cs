using FabricRag.Client;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Web.Ui.Shell;

/// <summary>The collections that one browser tab knows of, and which of them it is showing.</summary>
internal sealed class Workspace(FabricRagClient client)
{
    public const string Samples = "samples";

    private string? _chosen;

    public event Action? Changed;

    /// <summary>Null until Pipeline has first replied.</summary>
    public IReadOnlyList<Collection>? Collections { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>The collection that this browser showed last.</summary>
    public string? Remembered { get; set; }

    public bool HasChosen => _chosen is not null;

    public string Name => _chosen ?? CollectionName.Default;

    /// <summary>Null for a collection that the first upload is yet to make.</summary>
    public Collection? Current => Find(Name);

    /// <summary>What to show when the address names none. People's own documents come before the samples.</summary>
    public string? Preferred => Collections?
        .Select(collection => collection.Name)
        .OrderBy(name => name != Remembered)
        .ThenBy(name => name == Samples)
        .ThenBy(name => name != CollectionName.Default)
        .FirstOrDefault();

    public Collection? Find(string name) => Collections?.FirstOrDefault(collection => collection.Name == name);

    public string TitleOf(string name) => Find(name)?.DisplayName.OrNull() ?? name;

    /// <summary>Those of some collections whose writers see the questions that went wrong.</summary>
    public List<Collection> CollectingFeedback(IEnumerable<string> names) =>
        [.. names.Select(Find).OfType<Collection>().Where(collection => collection.FeedbackNotice.Length > 0)];

    public void Choose(string? name) => _chosen = string.IsNullOrEmpty(name) ? _chosen : name;

    public async Task RefreshAsync(CancellationToken cancellationToken)
    {
        var before = (Collections, Problem, _chosen);
        try
        {
            var collections = await client.Collections.ListAsync(cancellationToken);
            (Collections, Problem) = (Collections?.SequenceEqual(collections) == true ? Collections : collections, null);
            _chosen ??= Preferred;
        }
        catch (RpcException error)
        {
            Problem = error.Status.Detail;
        }

        if (before != (Collections, Problem, _chosen))
        {
            Changed?.Invoke();
        }
    }
}
