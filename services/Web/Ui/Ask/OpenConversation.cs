using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Ui.Picker;

namespace FabricRag.Web.Ui.Ask;

/// <summary>The conversation that a tab shows.</summary>
internal sealed class OpenConversation
{
    private const int MostTurns = 10;

    /// <summary>Null until a turn has been saved.</summary>
    public string? Id { get; set; }

    /// <summary>The user has chosen not to have it saved.</summary>
    public bool IsTemporary { get; set; }

    public List<Exchange> Exchanges { get; } = [];

    /// <summary>What the next question will draw on.</summary>
    public SourceChoice Sources { get; set; } = SourceChoice.Everything;

    /// <summary>Its last turn was limited to a document that is gone, so the next may draw on more.</summary>
    public bool LostSource { get; set; }

    public bool HasUnsavedAnswers => Id is null && Exchanges.Exists(exchange => exchange.Answer is not null);

    public void Fill(SavedConversation saved, string shown)
    {
        Exchanges.AddRange(saved.Turns.Select(turn => Exchange.Of(turn, shown)));
        if (saved.Turns is [.., var last])
        {
            (Sources, LostSource) = (Exchanges[^1].Choice, last.FilterReduced);
        }
    }

    public ConverseRequest Request(Exchange exchange, IEnumerable<string> notified)
    {
        var ask = new AskRequest
        {
            Collection = exchange.Collections[0],
            Collections = { exchange.Collections.Skip(1) },
            Question = exchange.Question,
            Filter = exchange.Choice.ToFilter(),
            StreamSteps = true,
        };
        if (Id is null)
        {
            var answered = Exchanges.Where(past => past.Answer is not null).TakeLast(MostTurns);
            ask.History.Add(answered.Select(past => new Turn { Question = past.Question, Answer = past.Text }));
        }

        return new() { ConversationId = Id ?? "", Ask = ask, Temporary = IsTemporary, NotifiedCollections = { notified } };
    }
}
