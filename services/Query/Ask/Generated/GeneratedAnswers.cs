using FabricRag.Contracts;
using FabricRag.Query.Ask.Generated.Gathering;
using FabricRag.Query.Chat;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Options;

namespace FabricRag.Query.Ask.Generated;

/// <summary>Gathers sources for a question, and has a chat model write the answer from them.</summary>
internal sealed class GeneratedAnswers(
    Searches searches,
    Neighbours neighbours,
    Summaries summaries,
    AnswerWriter writer,
    CollectionInstructions instructions,
    IOptions<AnswerSettings> settings)
{
    private const string TooLong =
        "The model's context is smaller than was known, so it got fewer sources. Set FabricRag:Chat:ContextTokens to its size.";

    private const string Uncheckable =
        "The model replied in another language than its sources, which the embedding model cannot compare. "
        + "Ask in the documents' language, or use a multilingual embedding model.";

    public async Task<Answer> AnswerAsync(
        ActiveModel model, AskRequest request, Caller caller, Func<AskResponse, Task> send, CancellationToken cancellationToken)
    {
        var readingOwners = instructions.GetAsync(caller.CollectionsOf(request)[0], cancellationToken);
        var budget = new Budget(await model.Connection.GetContextTokensAsync(cancellationToken), settings.Value);
        var inquiry = new Inquiry(request, caller, new(model.Connection.Questions, model.Habit, budget), send);
        var owners = await readingOwners;

        var document = await summaries.FindDocumentAsync(inquiry, cancellationToken);
        List<ChatMessage> Prompt(IReadOnlyList<SentSource> sent) => document is null
            ? Prompts.ForAnswer(request.Question, inquiry.History, owners, sent)
            : Prompts.ForSummary(request.Question, owners, sent);

        var room = budget.SourceTokens(Prompt([]));
        var sources = document is null
            ? await SearchAsync(inquiry, room, cancellationToken)
            : await summaries.ReadAsync(inquiry, document, room, cancellationToken);
        await send(new() { Sources = new() { Hits = { sources.Hits }, Generating = true } });

        Task ShowAsync(string text) => send(new() { Text = text });
        var asked = document is null ? request.Question : "";
        var written = sources.Sent.Count == 0
            ? null
            : await writer.WriteAsync(inquiry.Calls, sources, Prompt, asked, ShowAsync, cancellationToken);

        var answer = Finish(inquiry, written);
        if (!answer.Answered)
        {
            // A reader who cannot take back what was shown must still learn that it does not hold.
            await ShowAsync(written is { HasShown: true } ? $"\n\n{answer.Text}" : answer.Text);
        }

        return answer;
    }

    private static Answer Finish(Inquiry inquiry, Written? written)
    {
        var answer = inquiry.Answer;
        answer.Usage = inquiry.Calls.Usage;
        answer.FinishReason = written?.FinishReason ?? FinishReason.Complete;
        if (written is { WasTooLong: true })
        {
            inquiry.Warn(TooLong);
        }

        if (written is { WasUncheckable: true })
        {
            inquiry.Warn(Uncheckable);
        }

        if (written?.Reply is { } reply)
        {
            (answer.Answered, answer.Text) = (true, reply.WholeText);
            answer.Citations.Add(reply.Citations);
            answer.Statements.Add(reply.Statements);
        }

        return answer;
    }

    private async Task<SourceSet> SearchAsync(Inquiry inquiry, int room, CancellationToken cancellationToken)
    {
        var hits = await searches.RunAsync(inquiry, cancellationToken);
        var sources = SourceSet.Fit(hits, room);
        return sources.Hits.Count < hits.Count
            ? sources
            : SourceSet.Fit([.. hits, .. await neighbours.OfAsync(inquiry, hits, cancellationToken)], room);
    }
}
