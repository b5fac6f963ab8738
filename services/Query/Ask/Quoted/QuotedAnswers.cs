using FabricRag.Contracts;
using FabricRag.Query.Ask.Quoted.Choosing;
using FabricRag.Query.Ask.Quoted.Openers;
using FabricRag.Query.Ask.Quoted.Quoting;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;
using Microsoft.Extensions.Options;

namespace FabricRag.Query.Ask.Quoted;

/// <summary>Answers in the documents' own words, with no chat model.</summary>
internal sealed class QuotedAnswers(
    Searcher searcher, Chooser chooser, DocumentReader documents, Outlines outlines, IOptions<AnswerSettings> settings)
{
    // Below this an answer is given as doubtful.
    private const double SureConfidence = 0.6;

    public async Task<Answer> AnswerAsync(
        AskRequest request, Caller caller, Func<AskResponse, Task> send, CancellationToken cancellationToken)
    {
        var (hits, answer) = await outlines.TrySummarizeAsync(request, caller, cancellationToken)
            ?? await QuoteAsync(request, caller, cancellationToken);
        await send(new() { Sources = new() { Hits = { hits } } });
        await send(new() { Text = answer.Text });
        return answer;
    }

    /// <summary>Searches for a question, and again with its typing slips corrected if it has any.</summary>
    public async Task<(Question Question, SearchResult Found)> SearchAsync(
        AskRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var typed = Question.Of(request);
        var found = await searcher.RetrieveAsync(request.ToSearch(typed.Text), caller, cancellationToken);
        var question = Typos.Correct(typed, found);
        return question == typed
            ? (question, found)
            : (question, await searcher.RetrieveAsync(request.ToSearch(question.Text), caller, cancellationToken));
    }

    private async Task<(List<Hit>, Answer)> QuoteAsync(AskRequest request, Caller caller, CancellationToken cancellationToken)
    {
        var (question, found) = await SearchAsync(request, caller, cancellationToken);
        var (profile, candidates) = await chooser.MeasureAsync(question, found, cancellationToken);
        var ranked = Weights.Fitted[profile].Rank(candidates);
        var minConfidence = settings.Value.MinConfidence;

        List<Hit> hits = [.. found.Hits];
        var answer = new Answer { Text = IAnswerProvider.Refusal, Kind = AnswerKind.Quoted, FinishReason = FinishReason.Complete };
        if (ranked is [var best, ..] && best.Confidence >= minConfidence)
        {
            var quotes = new Quoter(question, ranked).Quotes(hits, minConfidence);
            foreach (var quote in quotes.Where(quote => BrokenLists.MayRunOn(quote, hits)))
            {
                await AddNextChunkAsync(request, caller, hits, quote.Pieces[^1].Source, cancellationToken);
            }

            answer = BrokenLists.Mend(quotes, hits).ToAnswer(hits);
            answer.Doubtful = best.Confidence < SureConfidence;
        }

        if (ranked.Count > 0)
        {
            answer.Confidence = Math.Round(ranked[0].Confidence, 2);
        }

        answer.Warnings.Add(found.Warnings);
        return (hits, answer);
    }

    private async Task AddNextChunkAsync(AskRequest request, Caller caller, List<Hit> hits, int source, CancellationToken cancellationToken)
    {
        var hit = hits[source];
        if (BrokenLists.Neighbour(hits, source, 1) >= 0)
        {
            return;
        }

        var near = await documents.ReadAroundAsync(request, caller, [hit], reach: 1, cancellationToken);
        if (near.TryGetValue(hit.Chunk.Ordinal + 1, out var next) && next.Headings.Equals(hit.Chunk.Headings))
        {
            hits.Add(hit.WithChunk(next));
        }
    }
}
