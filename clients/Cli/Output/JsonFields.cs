using System.Text.Json.Nodes;
using FabricRag.Contracts;
using Google.Protobuf.WellKnownTypes;

namespace FabricRag.Cli.Output;

/// <summary>The parts that the JSON of several commands has in common.</summary>
internal static class JsonFields
{
    public static JsonArray ToJson<T>(this IEnumerable<T> items, Func<T, JsonNode?> map) => new([.. items.Select(map)]);

    public static JsonArray ToJson(this IEnumerable<string>? items) => (items ?? []).ToJson(item => item);

    public static JsonObject ToJson(this IEnumerable<KeyValuePair<string, string>>? values) =>
        new((values ?? []).Select(item => KeyValuePair.Create(item.Key, (JsonNode?)item.Value)));

    public static JsonNode? ToJson(this Timestamp? time) => time?.ToDateTime();

    public static JsonObject? ToJson(this TokenUsage? usage) =>
        usage is null ? null : new() { ["input_tokens"] = usage.InputTokens, ["output_tokens"] = usage.OutputTokens };

    public static JsonObject? ToJson(this JobWait? wait) => wait is null ? null : new()
    {
        ["reason"] = Words.Of(wait.Reason),
        ["detail"] = wait.Detail,
        ["retry_at"] = wait.RetryTime.ToJson(),
    };

    public static JsonObject? ToJson(this Location? location) => location is null ? null : new()
    {
        ["slide"] = location.HasSlide ? location.Slide : null,
        ["sheet"] = location.Sheet.OrNull(),
        ["first_row"] = location.HasFirstRow ? location.FirstRow : null,
        ["last_row"] = location.HasLastRow ? location.LastRow : null,
        ["start_seconds"] = location.HasStartSeconds ? location.StartSeconds : null,
        ["end_seconds"] = location.HasEndSeconds ? location.EndSeconds : null,
        ["described_picture"] = location.DescribedPicture,
    };
}
