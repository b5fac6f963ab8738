using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using static FabricRag.Testing.Azure.ServiceErrorException;

namespace FabricRag.Testing.Azure.Search;

/// <summary>Plays Azure AI Search 2023-11-01, with its limits and its eventual consistency.</summary>
public sealed partial class SearchServer : LoopbackServer
{
    public const string Key = "search-admin-key-0f3a9c";

    private const int MaxActions = 1000;
    private const int MaxRequestBytes = 16 << 20;

    private readonly Dictionary<string, StoredIndex> _indexes = [];
    private readonly Random _random = new(1);

    private SearchServer()
        : base(ApiSpec.Find("search/searchindex-2023-11-01.openapi3.yaml"), ApiSpec.Find("search/searchservice-2023-11-01.openapi3.yaml"))
    {
    }

    public string ConnectionString => $"Endpoint={Endpoint};Key={Key}";

    /// <summary>Each accepted write becomes searchable at a moment of its own, up to this much later.</summary>
    public TimeSpan Lag { get; set; }

    /// <summary>Gives an action of a batch a failing status, or null to let it through.</summary>
    public Func<JsonElement, int?> FailAction { get; set; } = _ => null;

    /// <summary>Makes the semantic ranker too busy to answer.</summary>
    public bool RankerOverloaded { get; set; }

    /// <summary>The indexes that the tier allows. The Basic tier's is the default.</summary>
    public int MaxIndexes { get; set; } = 15;

    public static async Task<SearchServer> StartAsync()
    {
        var server = new SearchServer();
        await server.ListenAsync();
        return server;
    }

    /// <summary>Puts an index in place, as if another program had made it.</summary>
    public void Seed(object definition, params IEnumerable<object> documents)
    {
        lock (_indexes)
        {
            var index = new StoredIndex(JsonSerializer.SerializeToElement(definition));
            _indexes[index.Name] = index;
            foreach (var document in documents)
            {
                index.Write(JsonSerializer.SerializeToElement(document), TimeSpan.Zero);
            }
        }
    }

    /// <summary>Takes fields out of every index and its documents, as if they had been made without them.</summary>
    public void RemoveFields(params string[] names)
    {
        lock (_indexes)
        {
            foreach (var index in _indexes.Values.ToList())
            {
                var definition = JsonObject.Create(index.Definition)!;
                definition["fields"]!.AsArray().RemoveAll(field => names.Contains((string?)field!["name"]));
                var documents = index.Durable.Select(document => document.EnumerateObject()
                    .ExceptBy(names, field => field.Name)
                    .ToDictionary(field => field.Name, field => field.Value));
                Seed(definition, documents);
            }
        }
    }

    /// <summary>What all the indexes hold, searchable yet or not.</summary>
    public IReadOnlyList<JsonElement> Stored()
    {
        lock (_indexes)
        {
            return [.. _indexes.Values.SelectMany(index => index.Durable)];
        }
    }

    protected override Task HandleAsync(ReceivedRequest request, HttpResponse response)
    {
        if (request.Headers.GetValueOrDefault("api-key") != Key && !request.HasStubToken)
        {
            throw new ServiceErrorException(403, "The key or token is not valid for this service.");
        }

        Require(request.Query.GetValueOrDefault("api-version") == "2023-11-01", "The api-version is not supported.");
        if (request.Body.Length > MaxRequestBytes)
        {
            throw new ServiceErrorException(413, "The request is too large.");
        }

        object? body;
        lock (_indexes)
        {
            (response.StatusCode, body) = Route(request);
        }

        return body is null ? Task.CompletedTask : response.WriteAsJsonAsync(body, JsonSerializerOptions.Default);
    }

    [GeneratedRegex(@"^/indexes(?:\('(?<name>[^']+)'\)(?<rest>.*))?$")]
    private static partial Regex IndexRoute();

    private (int Status, object? Body) Route(ReceivedRequest request)
    {
        var route = IndexRoute().Match(request.Path);
        var name = route.Groups["name"].Value;
        return (route.Success ? request.Method : "", name.Length > 0, route.Groups["rest"].Value) switch
        {
            ("GET", false, _) => (200, new { value = _indexes.Values.Select(index => index.Describe()).ToList() }),
            ("POST", false, _) => Create(request.Json),
            ("GET", true, "") => (200, Find(name).Describe()),
            ("PUT", true, "") => Update(name, request),
            ("DELETE", true, "") => (_indexes.Remove(name) ? 204 : 404, null),
            ("POST", true, "/docs/search.index") => Write(Find(name), [.. request.Json.Items("value")]),
            ("POST", true, "/docs/search.post.search") => (200, new SearchQuery(Find(name), request.Json).Run(RankerOverloaded)),
            _ => throw new ServiceErrorException(404, "There is no such operation."),
        };
    }

    private StoredIndex Find(string name) => _indexes.GetValueOrDefault(name) ?? throw new ServiceErrorException(404, $"The index '{name}' was not found.");

    private (int, object?) Create(JsonElement definition)
    {
        var index = new StoredIndex(definition);
        if (_indexes.Count >= MaxIndexes && !_indexes.ContainsKey(index.Name))
        {
            throw new ServiceErrorException(429, $"The index quota of {MaxIndexes} is used up.");
        }

        return _indexes.TryAdd(index.Name, index) ? (201, index.Describe()) : throw new ServiceErrorException(409, "The index exists.", "ResourceNameAlreadyInUse");
    }

    private (int, object?) Update(string name, ReceivedRequest request)
    {
        var index = _indexes.GetValueOrDefault(name);
        if (request.Headers.TryGetValue("If-Match", out var tag) && tag != index?.ETag)
        {
            throw new ServiceErrorException(412, "The index has changed.");
        }

        index?.Redefine(request.Json);
        return index is null ? Create(request.Json) : (200, index.Describe());
    }

    private (int, object?) Write(StoredIndex index, JsonElement[] actions)
    {
        Require(actions.Length is > 0 and <= MaxActions, $"A batch has 1 to {MaxActions} actions.");
        Array.ForEach(actions, index.Check);
        _random.Shuffle(actions);

        var results = actions.Select(action =>
        {
            var status = FailAction(action) ?? index.Write(action, Lag * _random.NextDouble());
            return new JsonObject { ["key"] = index.KeyOf(action), ["status"] = status < 300, ["statusCode"] = status, ["errorMessage"] = status < 300 ? null : "An injected fault." };
        }).ToList();
        return (results.TrueForAll(result => (bool)result["status"]!) ? 200 : 207, new { value = results });
    }
}
