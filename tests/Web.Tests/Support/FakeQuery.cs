using System.Threading.Channels;
using FabricRag.ServiceDefaults.Access;
using FabricRag.Testing.OpenAI;
using Grpc.Core;

namespace FabricRag.Web.Tests.Support;

/// <summary>Sends the events that a test queues, up to an answer. An exception among them is thrown.</summary>
internal sealed class FakeQuery : QueryService.QueryServiceBase
{
    private readonly Channel<object> _script = Channel.CreateUnbounded<object>();

    public static Hit Hit { get; } = new()
    {
        Collection = "samples",
        Document = "guide.md",
        Metadata = { ["Year"] = "2024" },
        Score = 1.5,
        Chunk = new() { Text = "Helmets are free. Locks cost extra.", Headings = { "Gear" }, Location = new() { Slide = 2 } },
        Explanation = { new ScorePart { Signal = "keyword", Contribution = 1.5, Detail = "It has the word helmets." } },
    };

    public FakeChatModels ChatModels { get; } = new();

    public AskRequest? Asked { get; private set; }

    public SearchRequest? Searched { get; private set; }

    public Caller? LastCaller { get; private set; }

    public Exception? SearchError { get; set; }

    public TaskCompletionSource Abandoned { get; } = new();

    public static Answer Generated(string text) => new()
    {
        Answered = true,
        Text = text,
        Kind = AnswerKind.Generated,
        FinishReason = FinishReason.Complete,
        Usage = new() { InputTokens = 30, OutputTokens = 4 },
        Citations = { new Citation { Collection = Hit.Collection, Document = Hit.Document, Quote = "Helmets are free.", Location = Hit.Chunk.Location } },
    };

    public void Send(params object[] events) => Assert.All(events, next => Assert.True(_script.Writer.TryWrite(next)));

    public override Task<SearchResponse> Search(SearchRequest request, ServerCallContext context)
    {
        (Searched, LastCaller) = (request, Caller.Of(context));
        LastCaller.Readable(request.Collection);
        return SearchError is null ? Task.FromResult(new SearchResponse { Hits = { Hit } }) : throw SearchError;
    }

    public override Task<GetChatModelResponse> GetChatModel(GetChatModelRequest request, ServerCallContext context) =>
        ChatModels.DescribeAsync();

    public override Task Ask(AskRequest request, IServerStreamWriter<AskResponse> responseStream, ServerCallContext context) =>
        AnswerAsync(request, responseStream.WriteAsync, context);

    public async Task AnswerAsync(AskRequest request, Func<AskResponse, Task> write, ServerCallContext context)
    {
        (Asked, LastCaller) = (request, Caller.Of(context));
        context.CancellationToken.Register(() => Abandoned.TrySetResult());
        await foreach (var next in _script.Reader.ReadAllAsync(context.CancellationToken))
        {
            await write(next switch
            {
                Hit hit => new() { Sources = new() { Hits = { hit }, Generating = true } },
                Step step => new() { Step = step },
                string text => new() { Text = text },
                Answer answer => new AskResponse { Answer = answer },
                _ => throw (Exception)next,
            });
            if (next is Answer)
            {
                return;
            }
        }
    }
}
