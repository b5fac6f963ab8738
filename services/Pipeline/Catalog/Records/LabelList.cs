namespace FabricRag.Pipeline.Catalog;

/// <summary>
/// Labels in one column, each between line breaks, so that a query finds one by looking for <see cref="Of"/>.
/// </summary>
internal static class LabelList
{
    public static string Of(string label) => $"\n{label}\n";

    public static string Join(IEnumerable<string> labels) =>
        string.Join('\n', labels) is { Length: > 0 } joined ? Of(joined) : "";

    public static string[] Split(string labels) => labels.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}
