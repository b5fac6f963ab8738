using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using FabricRag.Contracts;
using Google.Protobuf;

namespace FabricRag.Cli.Backup;

/// <summary>The table of contents of a backup. The originals are numbered in the zip, so a document's name is never a path.</summary>
internal sealed record Manifest(int Version, string Collection, DateTimeOffset Created, IReadOnlyList<Manifest.Entry> Documents)
{
    // 1 has only documents, with no metadata or source URL. Its readers would drop the rest, or call it damaged.
    public const int CurrentVersion = 2;

    private const string FileName = "fabricrag-backup.json";

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>What the chat model is told about the collection's answers. Null for nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Instructions { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? DisplayName { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool CollectsFeedback { get; init; }

    /// <summary>Each a <see cref="FeedbackEntry"/> in the JSON form of Protocol Buffers. Null for none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<JsonObject>? Feedback { get; init; }

    /// <exception cref="InvalidDataException">The archive is not a backup that this version can read.</exception>
    public static Manifest ReadFrom(ZipArchive archive)
    {
        using var stream = archive.GetEntry(FileName)?.Open() ?? throw new InvalidDataException($"It has no {FileName}.");
        try
        {
            // The version is read alone, since a newer format may have another shape.
            var json = JsonNode.Parse(stream);
            return (int?)json?["version"] is > CurrentVersion and var version
                ? throw new InvalidDataException($"It has format version {version}, and this tool reads up to {CurrentVersion}. Update the tool.")
                : json.Deserialize<Manifest>(Format) is { } manifest && manifest.IsSound() ? manifest : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or InvalidProtocolBufferException)
        {
            throw new InvalidDataException($"Its {FileName} is damaged.", error);
        }
    }

    public void WriteTo(ZipArchive archive)
    {
        using var stream = archive.CreateEntry(FileName).Open();
        JsonSerializer.Serialize(stream, this, Format);
    }

    private bool IsSound() => Documents.All(entry => entry?.ToSettings() is not null)
        && (Feedback ?? []).All(entry => entry is not null && CollectionExtras.ToEntry(entry) is not null);

    /// <param name="Name">The document's name.</param>
    /// <param name="File">Where its original lies in the zip.</param>
    /// <param name="Sha256">The original's hash.</param>
    /// <param name="Settings">A <see cref="DocumentSettings"/> in the JSON form of Protocol Buffers.</param>
    internal sealed record Entry(string Name, string File, string Sha256, JsonObject Settings)
    {
        public static Entry Of(Document document, string file) =>
            new(document.Name, file, document.Sha256, JsonNode.Parse(JsonFormatter.Default.Format(document.Settings ?? new()))!.AsObject());

        // A setting that this version does not know is refused, not dropped: it might restrict who sees the document.
        public DocumentSettings ToSettings() => JsonParser.Default.Parse<DocumentSettings>(Settings.ToJsonString());
    }
}
