using FabricRag.Contracts.Stages;
using FabricRag.Embedder.MiniLM;
using FabricRag.ServiceDefaults.Telemetry;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace FabricRag.Embedder;

internal sealed class EmbedderEndpoint(IEmbeddingProvider provider, Lazy<MiniLMProvider> embedded, StageMeter meter)
    : EmbedderService.EmbedderServiceBase
{
    private const int MostTexts = 128;

    public override Task<EmbeddingModel> GetModel(GetModelRequest request, ServerCallContext context) =>
        provider.GetModelAsync(context.CancellationToken);

    public override async Task<EmbedResponse> Embed(EmbedRequest request, ServerCallContext context)
    {
        Check(request.Texts);

        using var documents = new DocumentSpans("document", request.TraceParents);
        using var run = meter.Start("embed");
        var response = request.Texts.Count == 0
            ? new() { Model = await provider.GetModelAsync(context.CancellationToken) }
            : await provider.EmbedAsync(request, context.CancellationToken);
        if (response.Usage is { } usage)
        {
            meter.Count("embed", usage);
        }

        run.Complete(response.Vectors.Count);
        return response;
    }

    public override async Task<MatchResponse> Match(MatchRequest request, ServerCallContext context)
    {
        Check(request.Texts);
        if (request.Words.Any(word => word.Start < 0 || word.Length < 0 || word.Length > request.Query.Length - word.Start))
        {
            throw DomainErrors.InvalidArgument("words", "A word lies outside the query.");
        }

        using var run = meter.Start("match");
        var response = await embedded.Value.MatchAsync(request, context.CancellationToken);
        run.Complete(response.Texts.Count);
        return response;
    }

    private static void Check(RepeatedField<string> texts)
    {
        if (texts.Count > MostTexts)
        {
            throw DomainErrors.InvalidArgument("texts", $"A call takes at most {MostTexts} texts, and this one has {texts.Count}.");
        }

        for (var i = 0; i < texts.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(texts[i]))
            {
                throw DomainErrors.InvalidArgument($"texts[{i}]", "A blank text cannot be embedded.");
            }
        }
    }
}
