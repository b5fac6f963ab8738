using System.Text;
using FabricRag.Pipeline.Catalog;
using Google.Protobuf.Collections;

namespace FabricRag.Pipeline.Documents;

/// <summary>What a document's name and settings may be.</summary>
internal static class DocumentRules
{
    private const int MaxNameBytes = 2000;
    private const int MaxLabels = 200;
    private const int MaxLabelLength = 256;
    private const int MaxUrlLength = 2048;

    /// <summary>Why a name cannot be used, or null.</summary>
    public static string? CheckName(string name) => name switch
    {
        _ when name.Any(char.IsControl) => "A document's name cannot hold control characters.",
        _ when Encoding.UTF8.GetByteCount(
            name) > MaxNameBytes => $"A document's name has at most {MaxNameBytes} bytes of UTF-8.",
        _ when name.Split('/').Any(part => part is "" or "." or "..") => "A document's name is a relative path with no empty, '.' or '..' part.",
        _ => null,
    };

    /// <summary>Checks settings and puts them in one form, so that equal settings compare as equal.</summary>
    public static DocumentSettings Normalize(DocumentSettings? settings)
    {
        settings ??= new();
        if (settings.Readers.Any(reader => reader.Split(':', 2) is not ["user" or "group", not ""]))
        {
            throw DomainErrors.InvalidArgument("readers", "A reader has the form user:ID or group:ID.");
        }

        var chunking = settings.Chunking?.Clone() ?? new();
        if (chunking.Strategy == ChunkingStrategy.Structure)
        {
            chunking.Strategy = ChunkingStrategy.Unspecified;
        }

        return new()
        {
            Tags = { Labels("tags", settings.Tags) },
            Metadata = { MetadataRules.Normalize(settings.Metadata) },
            Readers = { Labels("readers", settings.Readers) },
            Chunking = chunking.CalculateSize() == 0 ? null : chunking,
            Source = settings.Source,
            SourceUrl = CheckUrl(settings.SourceUrl),
            RowTemplate = settings.RowTemplate,
        };
    }

    /// <summary>
    /// An upload that names no readers keeps the earlier ones, so that a forgotten option never opens a document to all.
    /// One with no source URL keeps that too, unless it comes from another source.
    /// </summary>
    public static DocumentSettings Inherit(this DocumentSettings settings, DocumentRecord? earlier)
    {
        if (earlier is null or { Status: DocumentStatus.Deleting })
        {
            return settings;
        }

        var (inherited, wanted) = (settings.Clone(), earlier.Wanted);
        if (inherited.Readers.Count == 0)
        {
            // Readers that a cancelled upload named still show that the document is not for all.
            var readers = wanted.ReadersToInherit.Length > 0 ? wanted.ReadersToInherit : earlier.Latest.ReadersToInherit;
            inherited.Readers.Add(ReaderList.Split(readers));
        }

        if (inherited.SourceUrl.Length == 0 && inherited.Source == wanted.Settings.Source)
        {
            inherited.SourceUrl = wanted.Settings.SourceUrl;
        }

        return inherited;
    }

    /// <summary>Whether uploading this file would give the document's latest version again.</summary>
    public static bool Matches(this DocumentRecord document, FileFingerprint file) =>
        document.Latest.Sha256 == file.Sha256 && document.Latest.Settings.Equals(file.Settings.Inherit(document));

    // Clients show it as a link to everyone who may read the document.
    private static string CheckUrl(string url)
    {
        if (url.Length == 0)
        {
            return url;
        }

        var isPlain = url.Length <= MaxUrlLength && !url.Any(
            letter => char.IsControl(letter) || char.IsWhiteSpace(letter));
        if (!isPlain || !Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw DomainErrors.InvalidArgument(
                "source_url", $"A source URL starts with http:// or https://, and has up to {MaxUrlLength} characters and no spaces.");
        }

        return address.UserInfo.Length == 0
            ? url
            : throw DomainErrors.InvalidArgument("source_url", "A source URL cannot hold a user name or a password.");
    }

    private static IEnumerable<string> Labels(string field, RepeatedField<string> labels) =>
        labels.Count > MaxLabels || labels.Any(
            label => string.IsNullOrWhiteSpace(label) || label.Length > MaxLabelLength || label.Any(char.IsControl))
            ? throw DomainErrors.InvalidArgument(field, $"A document has up to {MaxLabels} {field}, each of 1 to {MaxLabelLength} characters and on one line.")
            : labels.Distinct().Order(StringComparer.Ordinal);
}
