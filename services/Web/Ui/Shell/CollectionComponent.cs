using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Backend;
using FabricRag.Web.Ui.Content;
using FabricRag.Web.Ui.Viewer;
using Microsoft.AspNetCore.Components;

namespace FabricRag.Web.Ui.Shell;

/// <summary>A page, or a part of one, about one collection. The layout makes it anew when another is chosen.</summary>
public abstract class CollectionComponent : LiveComponent
{
    private string? _collection;

    /// <summary>Null for a collection that the first upload is yet to make.</summary>
    [CascadingParameter(Name = nameof(Info))]
    public Collection? Info { get; set; }

    [CascadingParameter]
    public Address Address { get; set; } = null!;

    [Inject]
    protected FabricRagClient Client { get; set; } = null!;

    [Inject]
    protected NavigationManager Navigation { get; set; } = null!;

    protected string Collection => _collection ??= Workspace.Name;

    /// <summary>What people call the collection.</summary>
    protected string CollectionTitle => Workspace.TitleOf(Collection);

    protected bool MayWrite => Visitor.MayWrite(Collection);

    [Inject]
    private protected Workspace Workspace { get; set; } = null!;

    [Inject]
    private protected Visitor Visitor { get; set; } = null!;

    [Inject]
    private protected ViewerHistory Viewer { get; set; } = null!;

    protected void Show(Passage passage) => Viewer.Open(Address, passage);

    protected bool IsShown(Passage passage) => passage.Link == Address.Passage;
}
