using System.Diagnostics;
using FabricRag.Contracts.Stages;
using FabricRag.Tokens;
using Grpc.Net.Client;

namespace FabricRag.Stack.Benchmarks.Compare;

/// <summary>Two checkouts' Embedders take turns at the same bulk call, each on all cores.</summary>
internal static class EmbeddingRace
{
    private const int Tokens = 256;
    private const int Texts = 64;
    private const int WarmUpRounds = 5;
    private const int Rounds = 7;

    private static readonly string[] Words = "the night ferry leaves northern harbour at nine with passengers".Split(' ');

    public static async Task RunAsync(Checkout theirs, Checkout ours, int turns, Comparison table)
    {
        var request = new EmbedRequest { Side = EmbeddingSide.Document, Texts = { Enumerable.Range(0, Texts).Select(Text) } };
        using Entrant before = new(theirs), after = new(ours);
        for (var round = -WarmUpRounds; round < turns * Rounds; round++)
        {
            var rates = (Before: await before.RateAsync(request), After: await after.RateAsync(request));
            if (round >= 0)
            {
                table.Add($"Texts of {Tokens} tokens embedded a second", rates.Before, rates.After);
            }
        }
    }

    private static string Text(int seed)
    {
        var text = string.Join(' ', new Random(seed).GetItems(Words, Tokens - WordPiece.SpecialTokens));
        Assert.Equal(Tokens, WordPiece.Instance.Count(text) + WordPiece.SpecialTokens);
        return text;
    }

    private sealed class Entrant : IDisposable
    {
        private readonly Process _process;
        private readonly GrpcChannel _channel;

        public Entrant(Checkout checkout)
        {
            var address = $"http://127.0.0.1:{RunningAppHost.FreePorts(1)[0]}";
            var assembly = Path.Combine(checkout.Folder, "services/Embedder/bin/Debug/net10.0/FabricRag.Embedder.dll");
            _process = Process.Start("dotnet", [assembly, $"--urls={address}", "--Logging:LogLevel:Default=Error"]);
            _channel = GrpcChannel.ForAddress(address);
        }

        public async Task<double> RateAsync(EmbedRequest request)
        {
            var options = new CallOptions(deadline: DateTime.UtcNow + PipelineCalls.Patience).WithWaitForReady();
            var clock = Stopwatch.StartNew();
            await new EmbedderService.EmbedderServiceClient(_channel).EmbedAsync(request, options);
            return Texts / clock.Elapsed.TotalSeconds;
        }

        public void Dispose()
        {
            _channel.Dispose();
            _process.Kill();
            _process.Dispose();
        }
    }
}
