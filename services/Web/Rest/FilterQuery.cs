using FabricRag.Contracts;
using FabricRag.Web.Rest.Models;
using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

/// <summary>The query parameters that narrow a listing of documents.</summary>
internal sealed record FilterQuery(
    [FromQuery(Name = "folder")] string? Folder,
    [FromQuery(Name = "direct_only")] bool? DirectOnly,
    [FromQuery(Name = "name_contains")] string? NameContains,
    [FromQuery(Name = "tag")] string[]? Tags,
    [FromQuery(Name = "status")] string[]? Statuses,
    [FromQuery(Name = "kind")] string[]? Kinds,
    [FromQuery(Name = "updated_since")] DateTimeOffset? UpdatedSince,
    [FromQuery(Name = "updated_before")] DateTimeOffset? UpdatedBefore)
{
    // OpenAPI's generator fails on a description of a record's parameter.
    public const string Help =
        "`folder` counts at any depth, unless `direct_only` is set. `status` is pending, ready, failed or deleting, and `kind` "
        + "is an extension such as pdf. These two and `tag` may be repeated.";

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
