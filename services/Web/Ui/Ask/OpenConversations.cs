namespace FabricRag.Web.Ui.Ask;

/// <summary>A tab's conversation with each collection, so that it is still there after a visit to another page.</summary>
internal sealed class OpenConversations
{
    private readonly Dictionary<string, OpenConversation> _byCollection = [];

    public OpenConversation this[string collection]
    {
        get => _byCollection.TryGetValue(collection, out var open) ? open : _byCollection[collection] = new();
        set => _byCollection[collection] = value;
    }

    /// <summary>Lets go of saved conversations that have been deleted: one, or with null all.</summary>
    public void Forget(string? id)
    {
        foreach (var (collection, open) in _byCollection)
        {
            if (open.Id is not null && (id is null || open.Id == id))
            {
                _byCollection.Remove(collection);
            }
        }
    }
}
