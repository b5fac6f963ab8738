using System.Numerics.Tensors;
using System.Runtime.Intrinsics.X86;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Embedder.MiniLM;
using FabricRag.Embedder.MiniLM.Int8;

namespace FabricRag.Embedder.Tests;

/// <summary>As on an Intel Mac, or on Windows without the Visual C++ runtime.</summary>
public sealed class MissingOnnxRuntimeTests
{
    private const string Text = "The ferry leaves at seven.";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_service_embeds_with_its_own_kernel_and_doctor_says_what_is_missing()
    {
        Assert.SkipUnless(Avx2.IsSupported || ArmDot.IsSupported, "This processor has no kernel of ours.");
        await using var embedder = new ServiceProcess("FabricRag.Embedder", without: "onnxruntime");
        var channel = await embedder.ConnectAsync(Token);

        var reply = await new EmbedderService.EmbedderServiceClient(channel)
            .EmbedAsync(new EmbedRequest { Texts = { Text } }, cancellationToken: Token);
        var report = await new DiagnosticsService.DiagnosticsServiceClient(channel).DiagnoseAsync(new(), cancellationToken: Token);

        using var exact = new FloatEncoder();
        Assert.InRange(TensorPrimitives.Dot(exact.Embed(Text), reply.Vectors[0].AsFloats()), 0.99, 1.001);
        Assert.Contains(report.Checks, check => check.Ok && check.Detail.Contains(OnnxRuntimeErrors.Missing));
    }

    [Fact]
    public async Task Where_only_ONNX_Runtime_will_do_the_start_fails_with_the_ways_out()
    {
        await using var embedder = new ServiceProcess("FabricRag.Embedder", without: "onnxruntime", "--FabricRag:Embedder:Precision=Float");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => embedder.ConnectAsync(Token));

        Assert.Contains($"{OnnxRuntimeErrors.Fix} Or set ConnectionStrings:embeddings", error.Message);
    }
}
