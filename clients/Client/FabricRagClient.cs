using FabricRag.Client.Calls;
using FabricRag.Contracts;
using Grpc.Core;

namespace FabricRag.Client;

/// <summary>Calls a FabricRag stack. It is safe to share between threads: make one and keep it.</summary>
/// <remarks>
/// A call that fails throws <see cref="RpcException"/>, with <see cref="StatusCode.Unavailable"/> when the stack cannot be reached.
/// One that is cancelled throws <see cref="OperationCanceledException"/>. An empty collection name means "default".
/// </remarks>
public sealed class FabricRagClient : IDisposable
{
    private readonly Service _query;
    private readonly Service _pipeline;
    private readonly QueryService.QueryServiceClient _queries;
    private readonly bool _ownsConnections;

    /// <summary>Makes a client for a connection string, or for the local stack when there is none.</summary>
    /// <param name="connectionString">See <see cref="FabricRagClientOptions.Parse"/>.</param>
    public FabricRagClient(string? connectionString = null)
        : this(FabricRagClientOptions.Parse(connectionString))
    {
    }

    /// <summary>Makes a client. Nothing is sent until the first call.</summary>
    public FabricRagClient(FabricRagClientOptions options)
        : this(Service.Open("Query", options.QueryAddress, options), Service.Open("Pipeline", options.PipelineAddress, options)) =>
        _ownsConnections = true;

    private FabricRagClient(Service query, Service pipeline)
    {
        (_query, _pipeline, _queries) = (query, pipeline, new(query.Invoker));
        Jobs = new(pipeline);
        Documents = new(pipeline, Jobs);
        Collections = new(pipeline);
        Conversations = new(pipeline);
        Feedback = new(pipeline);
        Sources = new(pipeline);
        Tables = new(pipeline);
        Maps = new(pipeline);
        ChatModels = new(query);
    }

    /// <summary>Puts documents in, and shows what is there.</summary>
    public DocumentClient Documents { get; }

    /// <summary>Follows and steers the work that the stack has accepted.</summary>
    public JobClient Jobs { get; }

    /// <summary>Manages whole collections.</summary>
    public CollectionClient Collections { get; }

    /// <summary>Asks questions in conversations that the stack saves for the caller.</summary>
    public ConversationClient Conversations { get; }

    /// <summary>Says whether answers helped, and shows writers the questions that went wrong.</summary>
    public FeedbackClient Feedback { get; }

    /// <summary>Shows how the syncs of a collection fared.</summary>
    public SourceClient Sources { get; }

    /// <summary>Runs a model over every row of a table.</summary>
    public TableClient Tables { get; }

    /// <summary>Draws maps of collections.</summary>
    public MapClient Maps { get; }

    /// <summary>Tells which chat model writes the answers, and connects one on a local stack.</summary>
    public ChatModelClient ChatModels { get; }

    /// <summary>A client that calls with another key or token over the same connections. It is cheap, and needs no disposing.</summary>
    /// <param name="tokenProvider">Is asked before each call.</param>
    public FabricRagClient WithToken(Func<CancellationToken, ValueTask<string>> tokenProvider)
    {
        ArgumentNullException.ThrowIfNull(tokenProvider);
        return new(_query.WithToken(tokenProvider), _pipeline.WithToken(tokenProvider));
    }

    /// <summary>Finds the chunks that fit a query best, best first.</summary>
    public async Task<IReadOnlyList<Hit>> SearchAsync(SearchRequest request, CancellationToken cancellationToken = default) =>
        (await SearchWithWarningsAsync(request, cancellationToken).ConfigureAwait(false)).Hits;

    /// <summary>Finds the same chunks, and tells what went wrong on the way, such as a rerank server that failed.</summary>
    public Task<SearchResponse> SearchWithWarningsAsync(SearchRequest request, CancellationToken cancellationToken = default) =>
        _query.CallAsync(call => _queries.SearchAsync(request, call), cancellationToken);

    /// <summary>Answers a question with citations, or says "I don't know".</summary>
    public Task<Answer> AskAsync(AskRequest request, CancellationToken cancellationToken = default) => _query.RunAsync(
        async call =>
        {
            // Nobody sees the pieces, so even an answer that breaks off midway can be asked for again.
            using var events = _queries.Ask(request, call);
            Answer? answer = null;
            while (await events.ResponseStream.MoveNext(call.CancellationToken).ConfigureAwait(false))
            {
                answer = events.ResponseStream.Current.Answer ?? answer;
            }

            return answer ?? throw new RpcException(new(StatusCode.Internal, "The stack ended its reply without an answer."));
        },
        cancellationToken);

    /// <summary>Answers a question as it is written: the sources once, any number of pieces of text, then the whole answer.</summary>
    public IAsyncEnumerable<AskResponse> AskStreamingAsync(AskRequest request, CancellationToken cancellationToken = default) =>
        _query.StreamAsync(call => _queries.Ask(request, call), cancellationToken);

    /// <summary>Has the chat model complete up to 20 prompts. For more, <see cref="Tables"/> has a durable job.</summary>
    public Task<CompleteResponse> CompleteAsync(CompleteRequest request, CancellationToken cancellationToken = default) =>
        _query.CallAsync(call => _queries.CompleteAsync(request, call), cancellationToken);

    /// <summary>Reads a file into blocks and stores nothing. The last message has the summary.</summary>
    public IAsyncEnumerable<ExtractResponse> ExtractAsync(DocumentFile file, CancellationToken cancellationToken = default) =>
        _pipeline.StreamAsync(call => Extraction.ReadAsync(new(_pipeline.Invoker), file, call), cancellationToken);

    /// <summary>Tries the provider of each stage. A provider that fails, or a service that cannot be reached, is a result.</summary>
    /// <exception cref="RpcException">No service can be reached, or the caller may not run the checks.</exception>
    public Task<IReadOnlyList<ProviderCheck>> DiagnoseAsync(CancellationToken cancellationToken = default) =>
        Diagnosis.RunAsync([_pipeline, _query], cancellationToken);

    /// <summary>Closes the connections, which the clients from <see cref="WithToken"/> share.</summary>
    public void Dispose()
    {
        if (_ownsConnections)
        {
            _query.Close();
            _pipeline.Close();
        }
    }
}
