using System.Text;
using Grpc.Core;

namespace FabricRag.Cli.Tests.Fakes;

/// <summary>Finds by name the documents that hold the query, and quotes the first. What the page splitter has cut comes in reverse.</summary>
internal sealed class FakeQuery(FakeStack stack) : QueryService.QueryServiceBase
{
    public override async Task<SearchResponse> Search(SearchRequest request, ServerCallContext context)
    {
        stack.Requests.Enqueue(request);
        await stack.StepAsync("Search", context);
        return new() { Hits = { Find(request.Collection, request.Query, request.Explain) } };
    }

    public override async Task Ask(AskRequest request, IServerStreamWriter<AskResponse> responseStream, ServerCallContext context)
    {
        stack.Requests.Enqueue(request);
        await stack.StepAsync("Ask", context);
        var hits = Find(request.Collection, request.Question, explain: false);
        var answer = hits is [var hit, ..]
            ? new Answer { Answered = true, Text = hit.Chunk.Text, Kind = AnswerKind.Quoted, Citations = { new Citation { Collection = hit.Collection, Document = hit.Document, Page = 2, Quote = hit.Chunk.Text } } }
            : new Answer { Text = "I don't know" };
        answer = stack.Answer ?? answer;
        await responseStream.WriteAsync(new() { Sources = new() { Hits = { hits }, Generating = answer.Kind == AnswerKind.Generated } });
        await responseStream.WriteAsync(new() { Text = answer.Text });
        await stack.StepAsync("answer", context);
        await responseStream.WriteAsync(new() { Answer = answer });
    }

    public override Task<GetChatModelResponse> GetChatModel(GetChatModelRequest request, ServerCallContext context) =>
        stack.ChatModels.DescribeAsync();

    private List<Hit> Find(string collection, string query, bool explain)
    {
        var documents = query.Length > 100 ? throw DomainErrors.InvalidArgument("query", "The query is too long.") : stack.Names(collection).Select(name => stack.Documents[(collection, name)]);
        return
        [
            .. (documents.Any(stored => stored.Document.Settings?.Chunking?.Strategy == ChunkingStrategy.PageSplitter) ? documents.Reverse() : documents)
                .Select(stored => new Hit
                {
                    Collection = collection,
                    Document = stored.Document.Name,
                    Metadata = { stored.Document.Settings?.Metadata ?? [] },
                    Score = 0.5,
                    Chunk = new() { Text = Encoding.UTF8.GetString(stored.Content), Headings = { "Guide", "Rooms" } },
                })
                .Where(hit => hit.Chunk.Text.Contains(query, StringComparison.Ordinal))
                .Select(hit => explain ? new(hit) { Explanation = { new ScorePart { Signal = "keyword", Contribution = 0.5, Detail = "one word" } } } : hit),
        ];
    }
}
