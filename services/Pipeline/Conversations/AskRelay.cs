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
        // A failure is handed back and not retried: the user may have seen some events, and their client retries.
        var (answer, failure) = await query.CallAsync<(Answer?, RpcException?)>(CallKind.Bulk, async (client, options) =>
        {
            try
            {
                using var call = client.Ask(request, options.WithHeaders(credentials));
                return (await ReadAsync(call.ResponseStream, send), null);
            }
            catch (RpcException error) when (!cancellationToken.IsCancellationRequested)
            {
                return (null, error);
            }
        }, cancellationToken);

        if (failure is not null && failure.Status.DebugException is not (HttpRequestException or IOException))
        {
            throw failure.ToDomainException();
        }

        return answer ?? throw DomainErrors.Unavailable("The query service cannot be reached.");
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
