using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;

namespace FabricRag.Pipeline.Conversations;

/// <summary>Puts a question to Query with the caller's own key or token, so that Query judges what they may read.</summary>
internal sealed class AskRelay(Stage<QueryService.QueryServiceClient> query)
{
    private const string Authorization = "authorization";

    /// <summary>The headers that stand for the caller. With none, the caller is the machine's owner or the stack.</summary>
    public static Metadata CredentialsOf(ServerCallContext context) =>
        context.RequestHeaders.GetValue(Authorization) is { } value ? new() { { Authorization, value } } : [];

    /// <summary>Gives the whole answer, after passing on each event before it.</summary>
    public async Task<Answer> AskAsync(
        AskRequest request, Metadata credentials, Func<AskResponse, Task> send, CancellationToken cancellationToken)
    {
        // The user may have seen some events when it fails, so it is for their client to try again.
        var answer = await query.CallOnceAsync(async (client, options) =>
        {
            using var call = client.Ask(request, options.WithHeaders(credentials));
            return await ReadAsync(call.ResponseStream, send);
        }, cancellationToken);

        return answer ?? throw DomainErrors.Unavailable("The query service ended the call without an answer.");
    }

    private static async Task<Answer?> ReadAsync(IAsyncStreamReader<AskResponse> events, Func<AskResponse, Task> send)
    {
        Answer? answer = null;
        await foreach (var next in events.ReadAllAsync())
        {
            if (next.Answer is null)
            {
                await send(next);
            }

            answer ??= next.Answer;
        }

        return answer;
    }
}
