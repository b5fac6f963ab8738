using System.Globalization;
using Azure.Search.Documents.Indexes.Models;
using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>The definition of a collection's index.</summary>
/// <remarks>
/// The format version and the embedding model are spelled in the names of two fields, and requests name those fields. So the service
/// itself refuses a request that is meant for another format or model, and no replica has a cached definition that could go stale.
/// </remarks>
internal static class Schema
{
    public const string Id = "id";
    public const string Kind = "kind";
    public const string DocumentKey = "documentKey";
    public const string Version = "version";
    public const string ChunkCount = "chunkCount";
    public const string Written = "written";
    public const string Document = "document";
    public const string Title = "title";
    public const string Content = "content";
    public const string ContentVector = "contentVector";
    public const string Chunk = "chunk";
    public const string Labels = "labels";
    public const string Readers = "readers";
    public const string Folders = "folders";
    public const string Attributes = "attributes";
    public const string FilterFormat = "filterFormat";
    public const string SemanticConfiguration = "default";

    public const int FormatVersion = 1;
    private const string FormatPrefix = "fabricragFormat";
    private const string ModelPrefix = "model_";
    private const string VectorProfile = "cosine";

    // An analyzer is fixed when its field is made, so each language has a field, and a chunk fills one of them.
    private static readonly Dictionary<string, string> Analyzers = new[] { "ar", "da", "de", "el", "en", "es", "fi", "fr", "hi", "hu", "it", "ja", "ko", "nl", "ru", "sv", "tr" }
        .Select(code => KeyValuePair.Create(code, code))
        .Concat([new("no", "nb"), new("pt", "pt-BR"), new("zh", "zh-Hans")])
        .ToDictionary(language => $"words_{language.Key}", language => $"{language.Value}.microsoft");

    public static string Format { get; } = $"{FormatPrefix}{FormatVersion}";

    public static IReadOnlyCollection<string> WordFields => Analyzers.Keys;

    public static string WordField(string language) => Analyzers.ContainsKey($"words_{language}") ? $"words_{language}" : "words_en";

    public static string ModelField(EmbeddingModel model) => ModelPrefix + Digest.Of(model.Identity());

    /// <summary>The field that stands for an index's model. Null when the index holds only deletions.</summary>
    public static string? ModelField(this SearchIndex index) => index.FieldStarting(ModelPrefix);

    /// <summary>The index's format version. Null when FabricRag did not make it.</summary>
    public static int? StoredFormat(this SearchIndex index) =>
        int.TryParse(index.FieldStarting(FormatPrefix)?[FormatPrefix.Length..], CultureInfo.InvariantCulture, out var version) ? version : null;

    public static int? Dimensions(this SearchIndex index) => index.Fields.FirstOrDefault(field => field.Name == ContentVector)?.VectorSearchDimensions;

    /// <summary>Without a model, the index can hold only deletions. The other fields are added in place with the first document.</summary>
    public static SearchIndex Define(string name, EmbeddingModel? model)
    {
        List<SearchField> fields =
        [
            new SimpleField(Id, SearchFieldDataType.String) { IsKey = true, IsFilterable = true, IsSortable = true },
            new SimpleField(Kind, SearchFieldDataType.String) { IsFilterable = true },
            new SimpleField(DocumentKey, SearchFieldDataType.String) { IsFilterable = true },
            new SimpleField(Version, SearchFieldDataType.String) { IsFilterable = true },
            new SimpleField(ChunkCount, SearchFieldDataType.Int32),
            new SimpleField(Written, SearchFieldDataType.DateTimeOffset),
            new SimpleField(Format, SearchFieldDataType.Boolean),
        ];
        return model is null ? new(name, fields) : new(name, [.. fields, .. ChunkFields(model)])
        {
            VectorSearch = new()
            {
                Algorithms = { new HnswAlgorithmConfiguration("hnsw") { Parameters = new() { Metric = VectorSearchAlgorithmMetric.Cosine, M = 10 } } },
                Profiles = { new(VectorProfile, "hnsw") },
            },
            SemanticSearch = new()
            {
                Configurations = { new(SemanticConfiguration, new() { TitleField = new(Title), ContentFields = { new(Content) } }) },
            },
        };
    }

    /// <summary>What folders and conditions are tested on. An index that lacks them gets them in place.</summary>
    public static IEnumerable<SearchField> FilterFields() =>
    [
        new SimpleField(FilterFormat, SearchFieldDataType.Int32) { IsFilterable = true },
        new SimpleField(Folders, SearchFieldDataType.Collection(SearchFieldDataType.String)) { IsFilterable = true },
        new ComplexField(Attributes, collection: true)
        {
            Fields =
            {
                new SimpleField(EntryAttribute.KeyField, SearchFieldDataType.String) { IsFilterable = true },
                new SimpleField(EntryAttribute.TextField, SearchFieldDataType.String) { IsFilterable = true },
                new SimpleField(EntryAttribute.OrderField, SearchFieldDataType.String) { IsFilterable = true },
                new SimpleField(EntryAttribute.NumberField, SearchFieldDataType.Double) { IsFilterable = true },
                new SimpleField(EntryAttribute.TimeField, SearchFieldDataType.Int64) { IsFilterable = true },
            },
        },
    ];

    public static bool HasFilterFields(this SearchIndex index) => index.Fields.Any(field => field.Name == FilterFormat);

    private static IEnumerable<SearchField> ChunkFields(EmbeddingModel model) =>
    [
        new SimpleField(ModelField(model), SearchFieldDataType.String),
        new SimpleField(Document, SearchFieldDataType.String),
        new SimpleField(Chunk, SearchFieldDataType.String),
        new SimpleField(Labels, SearchFieldDataType.Collection(SearchFieldDataType.String)) { IsFilterable = true },
        new SimpleField(Readers, SearchFieldDataType.Collection(SearchFieldDataType.String)) { IsFilterable = true },
        .. FilterFields(),
        new SearchableField(Title),
        new SearchableField(Content),
        new VectorSearchField(ContentVector, model.Dimensions, VectorProfile),
        .. Analyzers.Select(words => (SearchField)new SearchableField(words.Key) { AnalyzerName = words.Value, IsHidden = true }),
    ];

    private static string? FieldStarting(this SearchIndex index, string prefix) =>
        index.Fields.Select(field => field.Name).FirstOrDefault(name => name.StartsWith(prefix, StringComparison.Ordinal));
}
