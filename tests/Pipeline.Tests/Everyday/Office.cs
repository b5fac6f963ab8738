using Grpc.Net.Client;

namespace FabricRag.Pipeline.Tests;

/// <summary>One Pipeline with a login, which the tests of a class share. Each works in collections of its own.</summary>
public sealed class Office : IAsyncDisposable
{
    private static readonly Dictionary<string, string> Roles = new()
    {
        ["ann"] = "reader",
        ["bob"] = "reader",
        ["kiosk"] = "reader",
        ["wendy"] = "writer",
        ["boss"] = "admin",
    };

    private readonly Dictionary<(string Address, string User), GrpcChannel> _channels = [];
    private ServiceHost? _query;

    public Office() => Query = new(Pipeline.Stages);

    internal TestPipeline Pipeline { get; } = new();

    internal FakeQuery Query { get; }

    public static string KeyOf(string user) => user.PadRight(32, '-');

    public async Task OpenAsync(bool postgres)
    {
        if (_query is not null)
        {
            return;
        }

        if (postgres)
        {
            Pipeline.Settings["ConnectionStrings:catalog"] = await TestDatabase.CreateAsync();
        }

        foreach (var (user, role) in Roles)
        {
            Pipeline.Settings[$"FabricRag:Access:Keys:{user}:Key"] = KeyOf(user);
            Pipeline.Settings[$"FabricRag:Access:Keys:{user}:Roles"] = role;
        }

        _query = await Query.StartAsync();
        Pipeline.Settings["services:query:http:0"] = _query.Address;
        Pipeline.Settings["FabricRag:Access:RateLimit:Burst"] = "10000";
        Pipeline.Settings["FabricRag:Conversations:SharedIdentities"] = "user:desk, user:kiosk";
        await Pipeline.StartAsync();
    }

    public GrpcChannel ChannelOf(string user)
    {
        var address = Pipeline.Host.Address;
        if (!_channels.TryGetValue((address, user), out var channel))
        {
            var http = new HttpClient { DefaultRequestHeaders = { Authorization = new("Bearer", KeyOf(user)) } };
            channel = GrpcChannel.ForAddress(address, new() { HttpClient = http, DisposeHttpClient = true });
            _channels[(address, user)] = channel;
        }

        return channel;
    }

    public async ValueTask DisposeAsync()
    {
        _channels.Values.ToList().ForEach(channel => channel.Dispose());
        await Pipeline.DisposeAsync();
        if (_query is not null)
        {
            await _query.DisposeAsync();
        }
    }
}
