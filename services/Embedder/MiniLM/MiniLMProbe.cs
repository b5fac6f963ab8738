using FabricRag.Contracts;
using FabricRag.Embedder.MiniLM.Onnx;

namespace FabricRag.Embedder.MiniLM;

internal sealed class MiniLMProbe(MiniLMProvider provider) : IProviderProbe
{
    public async Task<IReadOnlyList<ProviderCheck>> ProbeAsync(CancellationToken cancellationToken)
    {
        var model = (await provider.EmbedAsync(new() { Texts = { "probe" }, Interactive = true }, cancellationToken)).Model;
        var detail = $"{model.Name}, {model.Dimensions} dimensions";
        if (!OnnxRuntime.IsAvailable)
        {
            detail += $". {OnnxRuntimeErrors.Missing}, so the Embedder's own kernel does its work. {OnnxRuntimeErrors.Fix}";
        }

        return [new() { Stage = "embed", Provider = provider.Name, Ok = true, Detail = detail }];
    }
}
