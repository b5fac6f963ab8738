namespace FabricRag.Pipeline.Conversations;

/// <summary>A question that Query has just answered.</summary>
/// <param name="Ask">The request as it was sent. Its <c>collections</c> has all that were asked.</param>
/// <param name="Hits">The answer's sources.</param>
/// <param name="Answer">The whole answer.</param>
/// <param name="AskedAt">A document that was made after this is not the one that answered.</param>
/// <param name="HistoryBasis">The links to what the answers in the request's history drew on.</param>
internal sealed record AnsweredQuestion(
    AskRequest Ask, IList<Hit> Hits, Answer Answer, DateTime AskedAt, List<TurnLink> HistoryBasis)
{
    public IList<string> ChosenNames => Ask.Filter?.Documents ?? [];
}
