using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Jobs;
using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;

namespace FabricRag.Pipeline.Stages;

/// <summary>Runs a streaming call from start to end: the whole request, then the whole reply.</summary>
internal static class Exchange
{
    public static async Task<List<TResponse>> RunAsync<TRequest, TResponse>(
        this AsyncDuplexStreamingCall<TRequest, TResponse> call, IAsyncEnumerable<TRequest> requests)
    {
        using (call)
        {
            var reply = call.ResponseStream.ReadAllAsync().ToListAsync().AsTask();
            try
            {
                // When a stage refuses early, a write says only "cancelled", or may never end. The reply has the reason.
                await foreach (var request in requests)
                {
                    await await Task.WhenAny(reply, call.RequestStream.WriteAsync(request));
                }

                await call.RequestStream.CompleteAsync();
            }
            catch (RpcException)
            {
                // The call is over.
            }

            return await reply;
        }
    }

    /// <summary>
    /// Makes one call with an item for each active job, and gives the responses of those that succeed. An item's error
    /// fails its job, and a retry sends only the items whose errors were transient.
    /// </summary>
    public static async Task<Dictionary<RunningJob, List<TResponse>>> CallBatchAsync<TClient, TRequest, TResponse>(
        this Stage<TClient> stage,
        Func<TClient, CallOptions, AsyncDuplexStreamingCall<TRequest, TResponse>> start,
        IEnumerable<RunningJob> jobs,
        Func<RunningJob, IAsyncEnumerable<TRequest>> itemOf,
        CancellationToken cancellationToken)
        where TResponse : IItemResponse
    {
        Dictionary<RunningJob, List<TResponse>> succeeded = [];
        List<RunningJob> Unanswered() => [.. jobs.Where(job => job.IsActive && !succeeded.ContainsKey(job))];

        async Task<bool> AttemptAsync(TClient client, CallOptions options)
        {
            var sent = Unanswered();
            var responses = await start(client, options).RunAsync(sent.ToAsyncEnumerable().SelectMany(itemOf));
            var byItem = responses.ToLookup(response => response.Item);
            DomainException? transient = null;
            foreach (var (item, job) in sent.Index().Where(pair => pair.Item.IsActive))
            {
                var error = byItem[item].LastOrDefault()?.Error?.ToDomainException();
                if (error is null)
                {
                    succeeded[job] = [.. byItem[item]];
                }
                else if (error.IsTransient)
                {
                    transient = error;
                }
                else
                {
                    job.Fail(error);
                }
            }

            return transient is null ? true : throw transient;
        }

        try
        {
            if (Unanswered().Count > 0)
            {
                await stage.CallAsync(CallKind.Bulk, AttemptAsync, cancellationToken);
            }
        }
        catch (DomainException error)
        {
            RunningJob.FailTogether(Unanswered(), error);
        }

        return succeeded;
    }
}
