using Microsoft.ML.OnnxRuntime;
using SessionOptions = Microsoft.ML.OnnxRuntime.SessionOptions;

namespace FabricRag.Embedder.MiniLM.Onnx;

/// <summary>Opens sessions that run on their callers' threads, have none of their own to spin, and report to nobody.</summary>
internal static class OnnxRuntime
{
    // ONNX Runtime sends usage events to Microsoft unless this is set before it starts.
    private const string NoTelemetry = "ORT_DISABLE_TELEMETRY";

    private static readonly Exception? LoadFailure = TryLoad();

    /// <summary>False on a machine for which the package has no native library, or which lacks what that needs.</summary>
    public static bool IsAvailable => LoadFailure is null;

    public static InferenceSession Open(Func<SessionOptions, InferenceSession> open)
    {
        if (!IsAvailable)
        {
            throw new InvalidOperationException(
                $"{OnnxRuntimeErrors.Missing}, and the embedded model needs it in float, or on a processor with neither AVX2 nor Arm's dot products. "
                + $"{OnnxRuntimeErrors.Fix} Or set ConnectionStrings:embeddings to a model server.",
                LoadFailure);
        }

        using var options = new SessionOptions { IntraOpNumThreads = 1, GraphOptimizationLevel = GraphOptimizationLevel.ORT_ENABLE_ALL };
        return open(options);
    }

    private static Exception? TryLoad()
    {
        // On Unix, .NET keeps its own copy of the environment, which native code does not see.
        Environment.SetEnvironmentVariable(NoTelemetry, "1");
        if (!OperatingSystem.IsWindows())
        {
            _ = Libc.SetEnvironmentVariable(NoTelemetry, "1", overwrite: 1);
        }

        try
        {
            OrtEnv.Instance().DisableTelemetryEvents();
            return null;
        }
        catch (Exception error) when (OnnxRuntimeErrors.IsLoadFailure(error))
        {
            return error;
        }
    }
}
