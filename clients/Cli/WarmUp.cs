using System.Net;
using System.Text.Json.Nodes;
using FabricRag.Cli.Output;
using FabricRag.Client;

namespace FabricRag.Cli;

/// <summary>
/// Most of a short run goes into loading and compiling the code of one call. While the arguments are parsed, this has
/// another core do the parts that come later: the connection string, HTTP/2 and the output. Its bytes go nowhere.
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

        var http = new HttpMessageInvoker(new SocketsHttpHandler { UseProxy = false, ConnectCallback = (_, _) => new(new SilentStream()) });
        var request = new HttpRequestMessage(HttpMethod.Post, options.QueryAddress)
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent([0]),
        };
        _ = http.SendAsync(request, CancellationToken.None);

        new Screen(TextWriter.Null).Json(new JsonObject { ["text"] = "warm", ["score"] = 0.5, ["page"] = 1 });
    }

    /// <summary>It never answers and never ends, since a failure would take the time that is saved.</summary>
    private sealed class SilentStream : MemoryStream
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(new TaskCompletionSource<int>().Task);
    }
}
