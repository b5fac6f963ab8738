using FabricRag.Contracts;
using FabricRag.Query.Ask;
using FabricRag.Query.Ask.Generated;
using FabricRag.Query.Ask.Quoted;
using FabricRag.ServiceDefaults.Access;

namespace FabricRag.Query.Chat;

/// <summary>Has the chat model answer where there is one. It is decided for each question, as one may be connected at any time.</summary>
internal sealed class AnswerRouter(ChatModels models, CollectionGuide guide, QuotedAnswers quoted, GeneratedAnswers generated)
    : IAnswerProvider
{
    public async Task<Answer> AnswerAsync(
        AskRequest request, Caller caller, Func<AskResponse, Task> send, CancellationToken cancellationToken)
    {
        if (await guide.TryReplyAsync(request, caller, cancellationToken) is { } reply)
        {
            await send(new() { Sources = new() });
            await send(new() { Text = reply.Text });
            return reply;
        }

        return !request.QuoteOnly && await models.FindAsync(cancellationToken) is { } model
            ? await generated.AnswerAsync(model, request, caller, send, cancellationToken)
            : await quoted.AnswerAsync(request, caller, send, cancellationToken);
    }
}
