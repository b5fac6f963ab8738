using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using FabricRag.Contracts;

namespace FabricRag.Web.Rest.Models;

internal sealed record DocumentListJson(
    IReadOnlyList<DocumentJson> Documents,
    [property: Description("The page_token of the next page. Null on the last one.")] string? NextPageToken,
    [property: Description("With with_total: how many documents pass the filter.")] long? TotalSize)
{
    public static DocumentListJson From(ListDocumentsResponse page, bool withTotal) =>
        new([.. page.Documents.Select(DocumentJson.From)], page.NextPageToken.OrNull(), withTotal ? page.TotalSize : null);
}

[Description("A file in a collection.")]
internal sealed record DocumentJson(
    string Document,
    [property: Description("How the latest upload fared.")] DocumentStatus Status,
    [property: Description("True when a version answers searches. The one before a pending or failed upload goes on answering.")] bool Searchable,
    string? Error,
    WaitJson? Wait,
    [property: Description("The latest job on this document.")] string JobId,
    string? MediaType,
    string? Title,
    int? Pages,
    int Chunks,
    [property: Description("In bytes.")] long Size,
    string Sha256,
    IReadOnlyList<string> Tags,
    IReadOnlyDictionary<string, string> Metadata,
    IReadOnlyList<string> Readers,
    [property: Description("What could not be read or had to be guessed.")] IReadOnlyList<string> Warnings,
    DateTimeOffset? Created,
    DateTimeOffset? Updated,
    [property: Description("The source that it is synced from.")] string? Source,
    [property: Description("The original's own address, for a document that is synced from SharePoint or a web site.")] string? SourceUrl)
{
    public static DocumentJson From(Document document) => new(
        document.Name,
        document.Status,
        document.Searchable,
        document.Error.OrNull(),
        WaitJson.From(document.Wait),
        document.JobId,
        document.Summary?.MediaType.OrNull(),
        document.Summary?.Title.OrNull(),
        document.Pages(),
        document.Chunks,
        document.Size,
        document.Sha256,
        document.Settings?.Tags ?? [],
        document.Settings?.Metadata ?? [],
        document.Settings?.Readers ?? [],
        document.Summary?.Warnings ?? [],
        document.CreateTime?.ToDateTimeOffset(),
        document.UpdateTime?.ToDateTimeOffset(),
        document.Settings?.Source.OrNull(),
        document.Settings?.SourceUrl.OrNull());
}

[Description("The changes to a document. An absent field stays as it is.")]
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DocumentChangeJson(
    IReadOnlyList<string>? Tags = null,
    [property: Description("Each as user:ID or group:ID. Empty means every reader of the collection.")] IReadOnlyList<string>? Readers = null,
    [property: Description("The address that its citations link to. Empty clears it.")] string? SourceUrl = null,
    [property: Description("Keys to set, each to a string, a number or a Boolean. Null removes a key, and other keys stay.")]
    IReadOnlyDictionary<string, JsonElement>? Metadata = null,
    [property: Description("Removes all other metadata.")] bool ClearMetadata = false)
{
    public UpdateDocumentRequest ToRequest(string collection, string name)
    {
        var request = new UpdateDocumentRequest
        {
            Collection = collection,
            Name = name,
            Tags = ToList(Tags, "tags"),
            Readers = ToList(Readers, "readers"),
            Metadata = { Metadata?.ToDictionary(item => item.Key, item => ToText(item.Value)) ?? [] },
            ClearMetadata = ClearMetadata,
        };
        if (SourceUrl is not null)
        {
            request.SourceUrl = SourceUrl;
        }

        return request;
    }

    private static string ToText(JsonElement value)
    {
        try
        {
            var isWrittenAsItIs = value.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False;
            return isWrittenAsItIs ? value.GetRawText() : value.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            // A list, an object, or a string with half a surrogate pair.
            throw DomainErrors.InvalidArgument("metadata", "A value of metadata is a string, a number, a Boolean or null.");
        }
    }

    private static StringList? ToList(IReadOnlyList<string>? values, string field) => values is null ? null : new() { Values = { RestJson.Items(values, field) } };
}
