using System.ComponentModel;
using FabricRag.Contracts;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

/// <summary>The query parameters that narrow a listing of documents.</summary>
internal sealed record FilterQuery(
    [FromQuery(Name = "folder")] string? Folder,
    [Description("Only the documents in the folder itself.")][FromQuery(Name = "direct_only")] bool? DirectOnly,
    [FromQuery(Name = "name_contains")] string? NameContains,
    [FromQuery(Name = "tag")] string[]? Tags,
    [Description("pending, ready, failed or deleting.")][FromQuery(Name = "status")] string[]? Statuses,
    [Description("An extension, such as pdf.")][FromQuery(Name = "kind")] string[]? Kinds,
    [FromQuery(Name = "updated_since")] DateTimeOffset? UpdatedSince,
    [FromQuery(Name = "updated_before")] DateTimeOffset? UpdatedBefore)
{
    /// <summary>The value of an enum that a word stands for.</summary>
    public static T Choose<T>(string field, string word)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().Skip(1).ToDictionary(value => Words.Of(value)!);
        return values.TryGetValue(word, out var chosen)
            ? chosen
            : throw DomainErrors.InvalidArgument(field, $"'{field}' is one of {string.Join(", ", values.Keys)}.");
    }

    public DocumentFilter ToFilter()
    {
        var statuses = Statuses?.Select(word => Choose<DocumentStatus>("status", word)).ToList();
        return new DocumentFilterJson(Folder, DirectOnly ?? false, NameContains, Tags, statuses, Kinds, UpdatedSince, UpdatedBefore)
            .ToFilter();
    }
}
