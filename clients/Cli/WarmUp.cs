using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Client;

namespace FabricRag.Cli;

/// <summary>
/// Most of a short run goes into loading and compiling the code of one call. This has another core do that while the
/// arguments are parsed, by a call whose bytes go nowhere.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        var options = FabricRagClientOptions.Parse("Query=http://localhost;Pipeline=http://localhost");
        options.RetryTimeout = TimeSpan.Zero;
        options.HttpHandler = new SocketsHttpHandler { UseProxy = false, ConnectCallback = (_, _) => new(Stream.Null) };
        _ = new FabricRagClient(options).SearchAsync(new() { Query = "warm" });

        new Screen(TextWriter.Null).Json(new JsonObject { ["text"] = "warm", ["score"] = 0.5, ["page"] = 1 });
    }
}
