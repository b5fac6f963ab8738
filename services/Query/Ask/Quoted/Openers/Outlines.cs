using FabricRag.Contracts;
using FabricRag.Query.Ask.Quoted.Quoting;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Query.Ask.Quoted.Openers;

/// <summary>Answers "summarize X" with that document's outline and a key sentence of each section.</summary>
internal sealed class Outlines(Searcher searcher, DocumentReader documents, CollectionGuide guide)
{
    private const int HitsToChooseFrom = 20;
    private const int MostChunks = 3000;

    /// <summary>Null when no summary is asked for, or one of a topic, which is answered as any question is.</summary>
    public async Task<(List<Hit> Hits, Answer Answer)?> TrySummarizeAsync(
        AskRequest request, Caller caller, CancellationToken cancellationToken)
    {
        if (SummarySubject.Of(request.Question) is not { } subject)
        {
            return null;
        }

        var isUnnamed = SummarySubject.IsUnnamed(subject);
        var isFollowUp = isUnnamed && request.History.Count > 0;
        var query = isFollowUp ? request.History[^1].Question : subject;
        var search = request.ToSearch(isUnnamed && !IsSearchable(query) ? request.Question : query);
        search.Top = HitsToChooseFrom;
        var found = await searcher.RetrieveAsync(search, caller, cancellationToken);
        if (SummarySubject.Choose(subject, found.Hits, isFollowUp) is not { } chosen)
        {
            return isUnnamed ? ([], await guide.AskWhichAsync(request, caller, cancellationToken)) : null;
        }

        var chunks = await documents.ReadAsync(
            request, caller, DocumentId.Of(chosen), all => all.Take(MostChunks).ToListAsync(cancellationToken), cancellationToken);
        var (sections, others) = KeySentences.Of(chunks);
        if (sections.Count == 0)
        {
            return null;
        }

        var hits = sections.ConvertAll(section => chosen.WithChunk(section.Chunk));
        var quotes = sections.Select((section, i) => new Quote([new(i, section.Sentence)], section.Heading)).ToList();
        if (others > 0)
        {
            quotes[^1] = quotes[^1] with { Note = $"… and {others} shorter sections" };
        }

        return (hits, quotes.ToAnswer(hits));
    }

    private static bool IsSearchable(string query) => !string.IsNullOrWhiteSpace(query) && query.Length <= AskRequests.LongestQuestion;
}
