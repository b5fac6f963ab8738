using System.Collections.Concurrent;
using FabricRag.ServiceDefaults;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Pipeline.Tests;

/// <summary>
/// Query at its simplest. The sources are the first chunks of the documents that the question names, and the last of
/// them is cited. "write" makes it a generated answer, "refuse" a refusal, and "list" a list of those documents.
/// </summary>
internal sealed class FakeQuery(FakeStages stages) : QueryService.QueryServiceBase
{
    public ConcurrentQueue<(AskRequest Request, string? Authorization)> Asked { get; } = new();

    /// <summary>Runs between the sources and the answer.</summary>
    public Func<Task> OnAnswer { get; set; } = () => Task.CompletedTask;

    public Task<ServiceHost> StartAsync() => ServiceHost.StartAsync(
        ServiceRole.Stage, builder => builder.Services.AddSingleton(this), app => app.MapGrpcService<FakeQuery>());

    public override async Task Ask(AskRequest request, IServerStreamWriter<AskResponse> responseStream, ServerCallContext context)
    {
        Asked.Enqueue((request, context.RequestHeaders.GetValue("authorization")));
        var words = request.Question.Split(' ');
        var collections = request.Collections.DefaultIfEmpty(request.Collection);
        var hits = words.SelectMany(word => collections.Select(collection => (collection, word)))
            .Where(stages.Index.ContainsKey)
            .Select(key => new Hit { Collection = key.collection, Document = key.word, Chunk = stages.Index[key].Chunks[0].Chunk })
            .ToList();
        var isList = words.Contains("list");
        await responseStream.WriteAsync(new() { Sources = new() { Hits = { isList ? [] : hits } } });
        await OnAnswer();

        var answer = new Answer { Text = "I don't know", Kind = words.Contains("write") ? AnswerKind.Generated : AnswerKind.Quoted };
        if (isList)
        {
            (answer.Answered, answer.Kind) = (true, AnswerKind.About);
            answer.Text = string.Join('\n', hits.Select(hit => $"- {hit.Document}").Prepend("There are:"));
        }
        else if (hits is [.., var cited] && !words.Contains("refuse"))
        {
            (answer.Answered, answer.Text) = (true, cited.Chunk.Text);
            answer.Citations.Add(new Citation
            {
                Collection = cited.Collection,
                Document = cited.Document,
                Quote = cited.Chunk.Text,
                Source = hits.Count - 1,
            });
        }

        await responseStream.WriteAsync(new() { Answer = answer });
    }
}
