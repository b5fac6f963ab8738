using System.Diagnostics;
using Grpc.Net.Client;

namespace FabricRag.Stack.Benchmarks;

/// <summary>The time of Ask on two running stacks that hold the same collection, such as two releases. They take turns.</summary>
internal static class AskBenchmark
{
    private const int WarmUpRounds = 2;
    private const int Rounds = 2;

    public static async Task RunAsync(string folder, string collection, string address, string otherAddress)
    {
        using var set = new DataSet(folder);
        using var one = GrpcChannel.ForAddress(address);
        using var other = GrpcChannel.ForAddress(otherAddress);
        List<(double One, double Other)> times = [];
        for (var round = -WarmUpRounds; round < Rounds; round++)
        {
            foreach (var question in set.Questions)
            {
                var request = new AskRequest { Collection = collection, Question = question };
                var turn = (await TimeAsync(one, request), await TimeAsync(other, request));
                if (round >= 0)
                {
                    times.Add(turn);
                }
            }
        }

        var median = times.Select(time => time.One).Median();
        var otherMedian = times.Select(time => time.Other).Median();
        Console.WriteLine($"Ask's median is {median:F1} ms against {otherMedian:F1} ms: {median / otherMedian:F2} times");
    }

    private static async Task<double> TimeAsync(GrpcChannel channel, AskRequest request)
    {
        var start = Stopwatch.GetTimestamp();
        using var call = new QueryService.QueryServiceClient(channel).Ask(request);
        await call.ResponseStream.ReadAllAsync().LastAsync();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }
}
