using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Errors;
using FabricRag.ServiceDefaults.Telemetry;
using Grpc.Core;

namespace FabricRag.ServiceDefaults.Calls;

/// <summary>One document of a call that carries several.</summary>
/// <param name="TraceParent">The span that the work on it belongs to. Empty means that of the call.</param>
/// <param name="RunAsync">Does the work, and gives the responses.</param>
public sealed record BatchItem<TResponse>(string TraceParent, Func<Task<List<TResponse>>> RunAsync);

/// <summary>What the stages' calls for several documents have in common, as <see cref="IItemResponse"/> describes it.</summary>
public static partial class Batches
{
    /// <summary>Enough documents to keep a stage's cores busy, and few enough not to flood a provider.</summary>
    public const int FewAtOnce = 8;

    /// <summary>Runs the items, and sends the responses or the error of each under its position.</summary>
    public static async Task AnswerAsync<TResponse>(
        this IServerStreamWriter<TResponse> stream,
        IEnumerable<BatchItem<TResponse>> batch,
        int atOnce,
        ServerCallContext context)
        where TResponse : IItemResponse, new()
    {
        var services = context.GetHttpContext().RequestServices;
        var items = batch.ToList();
        var results = new List<TResponse>[items.Count];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = context.CancellationToken };
        var work = Parallel.ForAsync(0, items.Count, parallel, async (position, cancellationToken) =>
        {
            using var span = new DocumentSpans("document", [items[position].TraceParent]);
            try
            {
                results[position] = await items[position].RunAsync();
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                var failure = error as DomainException ?? Unforeseen(error, services);
                results[position] = [new() { Error = failure.ToStatus() }];
            }

            results[position].ForEach(response => response.Item = position);
        });

        await stream.KeepAliveAsync(work, services.GetRequiredService<TimeProvider>());
        stream.WriteOptions = new(WriteFlags.BufferHint);
        foreach (var response in results.SelectMany(responses => responses))
        {
            await stream.WriteAsync(response, context.CancellationToken);
        }
    }

    public static DomainException MissingHeader() =>
        DomainErrors.InvalidArgument("header", "The first message must have a header.");

    private static DomainException Unforeseen(Exception error, IServiceProvider services)
    {
        LogFailed(services.GetRequiredService<ILogger<BatchItem<IItemResponse>>>(), error);
        return new(ErrorKind.Internal, $"A stage failed with {error.GetType().Name}. Its log has the details.");
    }

    [LoggerMessage(20, LogLevel.Error, "A document of a batch failed unexpectedly.")]
    private static partial void LogFailed(ILogger logger, Exception error);
}
