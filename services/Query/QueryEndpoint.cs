using FabricRag.Contracts;
using FabricRag.Query.Ask;
using FabricRag.Query.Chat;
using FabricRag.Query.Complete;
using FabricRag.Query.Search;
using FabricRag.ServiceDefaults.Access;
using FabricRag.ServiceDefaults.Telemetry;
using Grpc.Core;

namespace FabricRag.Query;

internal sealed class QueryEndpoint(Searcher searcher, IAnswerProvider answers, StageMeter meter, ChatModels models) : QueryService.QueryServiceBase
{
    public override Task<SearchResponse> Search(SearchRequest request, ServerCallContext context) =>
        searcher.SearchAsync(request, Caller.Of(context), context.CancellationToken);

    public override async Task Ask(AskRequest request, IServerStreamWriter<AskResponse> responseStream, ServerCallContext context)
    {
        var caller = Caller.Of(context);
        caller.CollectionsOf(request);
        request.Check();

        using var run = meter.Start("answer");
        var answer = await answers.AnswerAsync(request, caller, response => responseStream.WriteAsync(response, context.CancellationToken), context.CancellationToken);
        await responseStream.WriteAsync(new() { Answer = answer }, context.CancellationToken);
        if (answer.Usage is not null)
        {
            meter.Count("answer", answer.Usage);
        }

        run.Complete(answer.Citations.Count);
    }

    public override async Task<CompleteResponse> Complete(CompleteRequest request, ServerCallContext context)
    {
        Caller.Of(context).Writable(request.Collection);
        request.Check();
        var model = await models.RequireAsync(context.CancellationToken);
        return await model.Completer.CompleteAsync(request, context.CancellationToken);
    }

    public override async Task<GetChatModelResponse> GetChatModel(GetChatModelRequest request, ServerCallContext context)
    {
        Caller.Of(context).Writable(request.Collection);
        var model = (await models.RequireAsync(context.CancellationToken)).Connection.Model;
        return new() { Name = model.Name, Concurrency = model.Concurrency, Provider = model.Provider, Chosen = !models.IsConfigured };
    }
}
