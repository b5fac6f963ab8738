using FabricRag.Web.Ui.Content;
using FabricRag.Web.Ui.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Viewer;

/// <summary>Opens and closes the viewer as one step of the browser's history, so that Back closes it.</summary>
internal sealed class ViewerHistory(NavigationManager navigation, IJSRuntime script)
{
    // Marks an entry that differs from the one before it by the viewer alone.
    private const string OwnStep = "viewer";

    private Passage? _opened;

    /// <summary>The passage behind a link, if this tab has just made that link.</summary>
    public Passage? Find(PassageLink link) => _opened?.Link == link ? _opened : null;

    public void Open(Address address, Passage passage)
    {
        _opened = passage;
        var isOpen = address.Passage is not null;
        navigation.NavigateTo(
            address.With(passage.Link.ToQuery(address["collection"])),
            new NavigationOptions { ReplaceHistoryEntry = isOpen, HistoryEntryState = isOpen ? address.HistoryState : OwnStep });
    }

    public async Task CloseAsync(Address address)
    {
        if (address.HistoryState == OwnStep)
        {
            await script.InvokeVoidAsync("history.back");
        }
        else
        {
            address.Replace(PassageLink.None);
        }
    }
}
