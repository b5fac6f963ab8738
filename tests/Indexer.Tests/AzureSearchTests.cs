using FabricRag.Contracts.Stages;
using FabricRag.Indexer.AzureSearch;
using FabricRag.ServiceDefaults;
using FabricRag.Testing.Azure;
using FabricRag.Testing.Azure.Search;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Indexer.Tests;

/// <summary>The provider suite against a loopback search service on which writes lag, and what is particular to that service.</summary>
public sealed partial class AzureSearchTests : IndexProviderSuite
{
    private readonly Dictionary<string, string?> _settings = new() { ["FabricRag:Azure:RetryDelay"] = "00:00:00.001", ["FabricRag:Azure:Retries"] = "2" };
    private readonly List<ServiceHost> _hosts = [];
    private readonly ShiftedClock _clock = new();
    private SearchServer _server = null!;

    private IEnumerable<ReceivedRequest> Batches => _server.Requests.Where(IsBatch);

    private IEnumerable<string?> StoredTexts => _server.Stored().Where(entry => entry.Text("kind") == Kinds.Chunk).Select(entry => entry.Text("content")).Order();

    public override async ValueTask InitializeAsync()
    {
        _server = await SearchServer.StartAsync();
        _server.Lag = TimeSpan.FromMilliseconds(10);
        _settings["ConnectionStrings:search"] = _server.ConnectionString;
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task Batches_stay_within_the_limit_on_bytes()
    {
        var pieces = Enumerable.Range(0, 9).Select(_ => Piece("walnut")).ToArray();
        Array.ForEach(pieces, piece => piece.Chunk.Headings.Add(new string('h', 1_500_000)));

        await PutAsync(Header("a.txt"), pieces);

        Assert.Equal([7, 2], Batches.Where(HoldsChunks).Select(batch => batch.Json.Items("value").Count()));
    }

    [Theory]
    [InlineData("a--b", "a-b")]
    [InlineData("a_", "a-")]
    public async Task Collections_whose_names_an_index_cannot_have_stay_apart(string first, string second)
    {
        foreach (var collection in new[] { first, second })
        {
            await PutAsync(new ReplaceHeader(Header($"{collection}.txt")) { Collection = collection }, Piece("walnut"));
        }

        Assert.Equal([$"{first}.txt"], await DocumentsAsync(new(ByWords("walnut")) { Collection = first }));
    }

    [Fact]
    public async Task A_query_of_thousands_of_words_stays_within_the_limit_on_clauses()
    {
        await PutAsync("a.txt", 1, "walnut");

        Assert.Single(await FindAsync(ByWords($"walnut {string.Join(' ', Enumerable.Repeat("oak", 3000))}")));
        Assert.Empty(await FindAsync(ByWords("* - ?")));
    }

    [Fact]
    public async Task The_semantic_ranker_scores_a_hybrid_query_and_may_be_busy()
    {
        await ReopenAsync("FabricRag:AzureSearch:SemanticRanker", "true");
        await PutAsync(Header("a.txt"), Piece("walnut table"), Piece("walnut", 20), Piece("pine", 40));
        FindRequest request = new(ByVector(0)) { Text = "walnut table" };

        Assert.Equal([4f, 2f, 0f], (await FindAsync(request)).Select(found => found.RerankerScore));
        Assert.Contains(_server.Requests, sent => sent.IsJson && sent.Json.Text("queryType") == "semantic" && sent.Json.Items("vectorQueries").Any());

        _server.RankerOverloaded = true;
        Assert.Equal([false, false, false], (await FindAsync(request)).Select(found => found.HasRerankerScore));
    }

    [Fact]
    public async Task A_search_of_settled_documents_takes_three_requests()
    {
        await PutAsync("a.txt", 1, "walnut");
        _clock.Shift = TimeSpan.FromMinutes(1);
        var before = _server.Requests.Count;

        Assert.Single(await FindAsync(new(ByVector(0)) { Text = "walnut" }));
        Assert.Equal(3, _server.Requests.Count - before);
    }

    [Fact]
    public async Task Without_a_key_it_signs_in_with_entra()
    {
        await ReopenAsync("ConnectionStrings:search", _server.Endpoint.ToString());
        await PutAsync("a.txt", 1, "text");

        Assert.All(_server.Requests, request => Assert.True(request.HasStubToken));
    }

    [Fact]
    public async Task A_wrong_key_is_explained_and_never_shown()
    {
        await ReopenAsync("ConnectionStrings:search", $"Endpoint={_server.Endpoint};Key=wrong-secret");
        _server.Inject(Faults.Status(403, message: "The key wrong-secret is not known."));

        var error = await FailsAsync(ErrorKind.FailedPrecondition, () => PutAsync("a.txt", 1, "text"));
        var check = Assert.Single(await Index.ProbeAsync(Token));

        Assert.DoesNotContain("wrong-secret", $"{error} {check}");
        Assert.False(check.Ok);
        Assert.Contains("Check the key in ConnectionStrings:search", check.Fix);
    }

    [Theory]
    [InlineData("fabricragFormat2", "Upgrade FabricRag")]
    [InlineData("content", "not made by FabricRag")]
    public async Task An_index_of_another_format_is_refused_and_left_alone(string field, string expected)
    {
        _server.Seed(
            new { name = $"fabricrag-{Collection}", fields = new object[] { new { name = "id", type = "Edm.String", key = true }, new { name = field, type = "Edm.String" } } },
            new { id = "theirs" });

        foreach (var call in new Func<Task>[] { () => PutAsync("a.txt", 1, "text"), () => FindAsync(ByWords("text")), () => Index.DropAsync(Collection, 0, Token) })
        {
            Assert.Contains(expected, (await FailsAsync(ErrorKind.FailedPrecondition, call)).Message);
        }

        Assert.Single(_server.Stored());
    }

    private protected override async ValueTask<IIndexProvider> OpenAsync()
    {
        _hosts.Add(await ServiceHost.StartAsync(
            ServiceRole.Stage,
            builder => builder.AddIndexer().Services.AddSingleton(LoopbackTls.CreateTransport()).AddSingleton<TimeProvider>(_clock),
            _ => { },
            _settings));
        return _hosts[^1].Services.GetRequiredService<IIndexProvider>();
    }

    private protected override async ValueTask CloseAsync()
    {
        foreach (var host in _hosts)
        {
            await host.DisposeAsync();
        }

        _hosts.Clear();
    }

    private static bool IsBatch(ReceivedRequest request) => request.Path.EndsWith("search.index", StringComparison.Ordinal);

    private static bool Uploads(ReceivedRequest request, string kind) => IsBatch(request) && request.Json.Items("value").Any(entry => entry.Text("kind") == kind);

    private static bool HoldsChunks(ReceivedRequest request) => Uploads(request, Kinds.Chunk);

    private Task ReopenAsync(string setting, string value) => RestartAsync(() => _settings[setting] = value);

    /// <summary>Real timers, with a date and a stopwatch that a test can move.</summary>
    private sealed class ShiftedClock : TimeProvider
    {
        public TimeSpan Shift { get; set; }

        public TimeSpan Elapsed { get; set; }

        public override long GetTimestamp() => base.GetTimestamp() + (long)(Elapsed.TotalSeconds * TimestampFrequency);

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Shift;
    }
}
