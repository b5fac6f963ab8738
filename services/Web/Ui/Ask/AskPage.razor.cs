using FabricRag.Contracts;
using FabricRag.Web.Ui.Picker;
using FabricRag.Web.Ui.Shell;
using FabricRag.Web.Ui.Viewer;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace FabricRag.Web.Ui.Ask;

public sealed partial class AskPage : CollectionComponent
{
    private const int MostListed = 1000;

    private List<Conversation> _saved = [];
    private ConversationPolicy? _policy;
    private CancellationTokenSource? _asking;

    // The conversation that the address named when it was last read. Empty for none.
    private string? _addressed;
    private bool _isListing;
    private bool _isLeaving;
    private bool _needsScroll = true;
    private bool _needsFocus = true;

    [Inject]
    private OpenConversations Conversations { get; set; } = null!;

    private OpenConversation Open
    {
        get => Conversations[Collection];
        set => Conversations[Collection] = value;
    }

    private List<Exchange> Exchanges => Open.Exchanges;

    private Conversation? Saved => _saved.Find(conversation => conversation.Id == Open.Id);

    private TimeSpan? Retention => _policy?.Retention?.ToTimeSpan();

    private string Permalink => Navigation.ToAbsoluteUri(Links.Conversation(Collection, Open.Id)).AbsoluteUri;

    private List<Collection> Notified => Workspace.CollectingFeedback([Collection, .. Open.Sources.Others]);

    protected override void OnInitialized() => Start(async () =>
    {
        await ListAsync();
        StateHasChanged();
    });

    protected override async Task OnParametersSetAsync()
    {
        var (before, id) = (_addressed, Address["conversation"]);
        _addressed = id;

        // The address follows a conversation that has just been saved, and that needs no reading.
        if (id == before || (before is not null && id == Open.Id))
        {
            return;
        }

        var chosen = SourceChoice.From(Address);
        if (id != "")
        {
            await LoadAsync(id);
        }
        else if (Open.Id is not null)
        {
            Begin(new());
        }

        if (!chosen.IsEverything && _addressed == id)
        {
            Open.Sources = chosen;
        }
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        var (needsFocus, needsScroll) = (_needsFocus, _needsScroll);
        _needsFocus = _needsScroll = false;
        if (needsFocus)
        {
            await Script.InvokeVoidAsync("fabricrag.offerInput");
        }

        if (needsScroll)
        {
            await Script.InvokeVoidAsync("fabricrag.reveal", ".exchange:last-of-type", "start");
        }
    }

    private void Begin(OpenConversation conversation)
    {
        _asking?.Cancel();
        (Open, _asking, Problem, _needsFocus) = (conversation, null, null, true);
    }

    // It is read anew each time, since the user may have lost the right to see one of its sources.
    private async Task LoadAsync(string id)
    {
        var conversation = new OpenConversation { Id = id };
        Begin(conversation);
        try
        {
            conversation.Fill(await Client.Conversations.GetAsync(id, Lifetime), Collection);
            _needsScroll = true;
        }
        catch (RpcException error) when (Open == conversation)
        {
            conversation.Id = null;
            Problem = error.StatusCode == StatusCode.NotFound
                ? "There is no such conversation. It was deleted or has expired, or it is somebody else's."
                : error.Status.Detail;
        }
        catch (RpcException)
        {
            // Another has been opened meanwhile.
        }
    }

    private async Task ListAsync()
    {
        try
        {
            _policy ??= await Client.Conversations.GetPolicyAsync(Lifetime);
            _saved = await Client.Conversations.ListAsync("", Lifetime).Take(MostListed).ToListAsync(Lifetime);
        }
        catch (RpcException)
        {
            // Asking works without the list, and reports an outage by itself.
        }
    }

    private void Choose(SourceChoice choice)
    {
        (Open.Sources, Open.LostSource) = (choice, false);
        Address.Replace(choice.ToQuery());
    }

    private Task RetryAsync(Exchange exchange)
    {
        if (_asking is null && !exchange.IsWithheld)
        {
            Exchanges.Remove(exchange);
        }

        return AskAsync(exchange.Question);
    }

    private async Task AskAsync(string question)
    {
        if (_asking is not null)
        {
            return;
        }

        var conversation = Open;
        var exchange = new Exchange(question, [Collection, .. conversation.Sources.Others], conversation.Sources);
        var request = conversation.Request(exchange, Notified.Select(collection => collection.Name));
        conversation.Exchanges.Add(exchange);

        using var asking = CancellationTokenSource.CreateLinkedTokenSource(Lifetime);
        (_asking, _needsScroll, Problem, conversation.LostSource) = (asking, true, null, false);
        if (Address.Passage is not null)
        {
            Address.Replace(PassageLink.None);
        }

        await ListenAsync(conversation, exchange, request, asking.Token);
        if (_asking == asking)
        {
            (_asking, _needsScroll) = (null, true);
        }
    }

    private async Task ListenAsync(
        OpenConversation conversation, Exchange exchange, ConverseRequest request, CancellationToken cancellationToken)
    {
        try
        {
            await foreach (var next in Client.Conversations.ConverseAsync(request, cancellationToken))
            {
                exchange.Add(next.Event ?? new());
                if (next.Conversation is { } saved)
                {
                    (conversation.Id, exchange.TurnId) = (saved.Id, next.TurnId);
                    Keep(saved);
                }

                StateHasChanged();
            }
        }
        catch (RpcException error)
        {
            exchange.Problem = error.StatusCode == StatusCode.NotFound && Info is { Chunks: 0, PendingDocuments: > 0 }
                ? "The first documents are still being indexed. Try again in a moment."
                : error.Status.Detail;
        }
        catch (OperationCanceledException)
        {
            exchange.Problem = "The answer was stopped.";
        }
    }

    private void Keep(Conversation saved)
    {
        _saved = [saved, .. _saved.Where(other => other.Id != saved.Id)];
        if (saved.Id == Open.Id && saved.Id != _addressed && !Lifetime.IsCancellationRequested)
        {
            Navigation.NavigateTo(Links.Conversation(Collection, saved.Id), replace: true);
        }
    }

    private Task LeaveAsync()
    {
        _isLeaving = Open.HasUnsavedAnswers;
        return _isLeaving ? Task.CompletedTask : StartOverAsync();
    }

    private Task StartOverAsync()
    {
        Begin(new());
        Navigation.NavigateTo(Links.Page("", Collection));
        return Task.CompletedTask;
    }

    /// <param name="id">Null when all were deleted.</param>
    private async Task DeletedAsync(string? id)
    {
        if (Open.Id is not null && (id is null || id == Open.Id))
        {
            Begin(new());
            Navigation.NavigateTo(Links.Page("", Collection), replace: true);
        }

        Conversations.Forget(id);
        await ListAsync();
        _isListing &= _saved.Count > 0;
    }
}
