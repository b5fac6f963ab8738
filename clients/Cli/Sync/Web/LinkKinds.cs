namespace FabricRag.Cli.Sync.Web;

/// <summary>Tells pages and documents from the rest of what a site serves.</summary>
internal static class LinkKinds
{
    private static readonly string[] DocumentExtensions =
    [
        ".pdf", ".doc", ".docx", ".docm", ".ppt", ".pptx", ".pptm", ".xls", ".xlsx", ".xlsm", ".odt", ".odp", ".ods",
        ".rtf", ".epub", ".csv", ".txt", ".md", ".rss", ".atom", ".zip",
    ];

    private static readonly string[] AssetExtensions =
    [
        ".png", ".jpg", ".jpeg", ".gif", ".webp", ".avif", ".svg", ".ico", ".bmp", ".css", ".js", ".woff", ".woff2",
        ".ttf", ".gz", ".tgz", ".7z", ".rar", ".tar", ".ics", ".avi", ".mov", ".mp3", ".mp4",
        ".webm", ".wav", ".exe", ".msi", ".dmg", ".iso",
    ];

    private static readonly string[] DocumentTypes =
    [
        "application/pdf", "application/msword", "application/vnd.ms-excel", "application/vnd.ms-powerpoint",
        "application/vnd.ms-word", "application/vnd.openxmlformats-officedocument.",
        "application/vnd.oasis.opendocument.",
        "application/rtf", "application/epub", "text/plain", "text/markdown", "text/csv",
        "application/rss+xml", "application/atom+xml", "application/feed+json",
    ];

    public static bool NamesDocument(string path) => Has(path, DocumentExtensions);

    /// <summary>Pictures, styles, programs and archives other than ZIP, which are not even asked for.</summary>
    public static bool NamesAsset(string path) => Has(path, AssetExtensions);

    public static bool IsPage(Uri address, HttpResponseMessage response)
    {
        var type = MediaType(response);
        return type is "text/html" or "application/xhtml+xml"
            || (type.Length == 0 && !NamesDocument(address.AbsolutePath));
    }

    public static bool IsDocument(Uri address, HttpResponseMessage response)
    {
        var type = MediaType(response);
        var offeredName = response.Content.Headers.ContentDisposition?.FileName?.Trim('"') ?? "";
        return DocumentTypes.Any(known => type.StartsWith(known, StringComparison.Ordinal))
            || NamesDocument(address.AbsolutePath)
            || NamesDocument(offeredName);
    }

    private static string MediaType(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType?.ToLowerInvariant() ?? "";

    private static bool Has(string path, string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
