using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FabricRag.Text;
using static FabricRag.Testing.Azure.ServiceErrorException;

namespace FabricRag.Testing.Azure.Search;

/// <summary>An index's definition, what it holds, and the part of that which searches already see.</summary>
internal sealed partial class StoredIndex
{
    public const string ComplexCollection = "Collection(Edm.ComplexType)";

    private const string Action = "@search.action";
    private const int MaxComplexElements = 3000;
    private static readonly string[] FixedAttributes = ["type", "key", "searchable", "filterable", "sortable", "facetable", "analyzer", "dimensions"];

    private readonly Dictionary<string, StoredDocument> _durable = [];
    private readonly Dictionary<string, StoredDocument> _searchable = [];
    private readonly Dictionary<string, long> _due = [];
    private Dictionary<string, JsonElement> _fields = [];
    private string _key = "";

    public StoredIndex(JsonElement definition) => Redefine(definition);

    public JsonElement Definition { get; private set; }

    public string Name => Definition.Text("name")!;

    public string ETag { get; private set; } = "";

    public IEnumerable<JsonElement> Durable => _durable.Values.Select(document => document.Json);

    public JsonObject Describe()
    {
        var description = JsonObject.Create(Definition)!;
        description["@odata.etag"] = ETag;
        return description;
    }

    public string? KeyOf(JsonElement action) => action.Text(_key);

    /// <summary>The names of the fields that have an attribute, such as "searchable". Left out, an attribute is on.</summary>
    public IEnumerable<string> FieldsThatAre(string attribute) =>
        _fields.Where(field => field.Value.Child(attribute)?.GetBoolean() ?? true).Select(field => field.Key);

    /// <summary>A field that a request uses in a way that needs this attribute.</summary>
    public JsonElement Field(string name, string attribute)
    {
        Require(_fields.TryGetValue(name, out var field), $"Could not find a property named '{name}'.");
        Require(field.Child(attribute)?.GetBoolean() ?? true, $"The field '{name}' is not {attribute}.");
        return field;
    }

    /// <summary>Stands in for the field's analyzer with ours for the same language.</summary>
    public List<string> Analyze(string field, string text) =>
        Analyzers.Terms(text, _fields[field].Text("analyzer")?[..2] ?? "").ConvertAll(term => term.Text);

    public void Redefine(JsonElement definition)
    {
        Require(definition.Text("name") is { Length: >= 2 and <= 128 } name && IndexName().IsMatch(name), "The index's name is not valid.");
        var fields = definition.Items("fields").ToDictionary(field => field.Text("name")!);
        var profiles = definition.Child("vectorSearch")?.Items("profiles").Select(profile => profile.Text("name")) ?? [];
        Require(fields.Keys.All(FieldName().IsMatch), "A field's name is not valid.");
        Require(fields.Values.Where(field => field.Flag("key")).ToList() is [var key] && key.Text("type") == "Edm.String", "An index has one key, of type Edm.String.");
        Require(fields.Values.All(field => field.Child("dimensions") is null || profiles.Contains(field.Text("vectorSearchProfile"))), "A vector field needs a profile.");
        foreach (var (existing, was) in _fields)
        {
            Require(
                fields.TryGetValue(existing, out var now) && FixedAttributes.All(attribute => was.Child(attribute)?.ToString() == now.Child(attribute)?.ToString()),
                $"The existing field '{existing}' cannot be changed or removed.");
        }

        (Definition, _fields, _key, ETag) = (definition, fields, fields.Single(field => field.Value.Flag("key")).Key, $"\"{Guid.NewGuid():N}\"");
    }

    /// <summary>One action that does not fit the definition fails its whole batch.</summary>
    public void Check(JsonElement action)
    {
        Require(action.Text(Action) is "upload" or "merge" or "delete", "Only uploads, merges and deletions are played.");
        Require(KeyOf(action) is { } key && DocumentKey().IsMatch(key), "A document's key is not valid.");
        foreach (var property in action.EnumerateObject().Where(property => property.Name != Action))
        {
            Require(_fields.TryGetValue(property.Name, out var field), $"The property '{property.Name}' does not exist in this index.");
            Require(field.Number("dimensions") is not { } size || property.Value.GetArrayLength() == size, $"The vector in '{property.Name}' has the wrong length.");
            Require(Fits(property.Value, field), $"The value of '{property.Name}' is not of type {field.Text("type")}.");
        }
    }

    public int Write(JsonElement action, TimeSpan lag)
    {
        var key = KeyOf(action)!;
        Refresh(key);
        if (action.Text(Action) == "merge")
        {
            if (!_durable.TryGetValue(key, out var stored))
            {
                return 404;
            }

            action = Merged(stored.Json, action);
        }

        var status = _durable.Remove(key) || action.Text(Action) == "delete" ? 200 : 201;
        if (action.Text(Action) != "delete")
        {
            _durable[key] = new(key, action, this);
        }

        _due[key] = Stopwatch.GetTimestamp() + (long)(lag.TotalSeconds * Stopwatch.Frequency);
        return status;
    }

    public List<StoredDocument> Searchable()
    {
        _due.Keys.ToList().ForEach(Refresh);
        return [.. _searchable.Values];
    }

    /// <summary>A field that a merge names is replaced whole, and the others stay.</summary>
    private static JsonElement Merged(JsonElement stored, JsonElement action)
    {
        var fields = stored.EnumerateObject().ToDictionary(field => field.Name, field => field.Value);
        foreach (var field in action.EnumerateObject())
        {
            fields[field.Name] = field.Value;
        }

        return JsonSerializer.SerializeToElement(fields);
    }

    private static bool Fits(JsonElement value, JsonElement field)
    {
        if (field.Text("type") != ComplexCollection)
        {
            return Fits(value, field.Text("type")!);
        }

        var members = field.Items("fields").ToDictionary(member => member.Text("name")!);
        Require(value.GetArrayLength() <= MaxComplexElements, $"A document has at most {MaxComplexElements} elements in complex collections.");
        return value.EnumerateArray().SelectMany(element => element.EnumerateObject())
            .All(member => members.TryGetValue(member.Name, out var known) && Fits(member.Value, known));
    }

    private static bool Fits(JsonElement value, string type) => value.ValueKind switch
    {
        JsonValueKind.Array => type.StartsWith("Collection(", StringComparison.Ordinal) && value.EnumerateArray().All(item => Fits(item, type["Collection(".Length..^1])),
        JsonValueKind.String => type == "Edm.String" || (type == "Edm.DateTimeOffset" && value.TryGetDateTimeOffset(out _)),
        JsonValueKind.Number => type is "Edm.Single" or "Edm.Double" or "Edm.Int32" or "Edm.Int64",
        JsonValueKind.Null => !type.StartsWith("Collection(", StringComparison.Ordinal),
        _ => type == "Edm.Boolean",
    };

    [GeneratedRegex(@"\A[a-z0-9]+([-_][a-z0-9]+)*\z")]
    private static partial Regex IndexName();

    [GeneratedRegex(@"\A(?!azureSearch)[A-Za-z][A-Za-z0-9_]{0,127}\z")]
    private static partial Regex FieldName();

    [GeneratedRegex(@"\A(?!_)[A-Za-z0-9_=-]{1,1024}\z")]
    private static partial Regex DocumentKey();

    private void Refresh(string key)
    {
        if (_due.TryGetValue(key, out var due) && due <= Stopwatch.GetTimestamp())
        {
            _due.Remove(key);
            _searchable.Remove(key);
            if (_durable.TryGetValue(key, out var document))
            {
                _searchable[key] = document;
            }
        }
    }
}
