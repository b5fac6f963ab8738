using System.Text.Json;
using System.Text.Json.Serialization;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>One item in a search index. Azure calls it a document, a word that is taken here.</summary>
internal sealed record Entry
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public required string Id { get; init; }

    /// <summary>One of <see cref="Kinds"/>.</summary>
    public string? Kind { get; init; }

    public string? DocumentKey { get; init; }

    public string? Version { get; init; }

    public int? ChunkCount { get; init; }

    public DateTimeOffset? Written { get; init; }

    public string? Document { get; init; }

    public string? Title { get; init; }

    public string? Content { get; init; }

    public float[]? ContentVector { get; init; }

    /// <summary>The chunk without its text and then its document's origin, in Protocol Buffers.</summary>
    public byte[]? Chunk { get; init; }

    /// <summary>Digests of the document's tags and of the chunk's fields.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>Digests of the document's readers.</summary>
    public IReadOnlyList<string>? Readers { get; init; }

    /// <summary>Which form the next two have: one of <see cref="FilterFormats"/>. Null in a chunk that lacks them.</summary>
    public int? FilterFormat { get; init; }

    /// <summary>Digests of the folders that the document lies in.</summary>
    public IReadOnlyList<string>? Folders { get; init; }

    public IReadOnlyList<EntryAttribute>? Attributes { get; init; }

    /// <summary>The fields whose names depend on a language or a model.</summary>
    [JsonExtensionData]
    public Dictionary<string, object> Others { get; set; } = [];
}

internal static class FilterFormats
{
    public const int Current = 1;

    /// <summary>A row with more fields than the service takes. It has its folders, and no attributes.</summary>
    public const int TooWide = -1;
}

/// <summary>What an entry stands for.</summary>
internal static class Kinds
{
    public const string Chunk = "chunk";

    /// <summary>A write has begun, and has not yet cleared up after itself.</summary>
    public const string Intent = "intent";

    /// <summary>All of a version's chunks are searchable.</summary>
    public const string Commit = "commit";

    public const string Deletion = "deletion";

    /// <summary>Holds the embedding model's name, for messages.</summary>
    public const string Model = "model";
}
