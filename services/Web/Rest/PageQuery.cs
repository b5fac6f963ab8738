using Microsoft.AspNetCore.Mvc;

namespace FabricRag.Web.Rest;

/// <summary>The query parameters that choose a page of a list.</summary>
internal sealed record PageQuery(
    [FromQuery(Name = "page_size")] int? Size,
    [FromQuery(Name = "page_token")] string? Token);
