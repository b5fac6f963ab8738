using System.Globalization;
using FabricRag.Web.Rest;

namespace FabricRag.Web.Ui;

/// <summary>The addresses that pages point at. Names are always escaped here.</summary>
internal static class Links
{
    public static string Page(string path, string collection, params (string Name, object? Value)[] query) =>
        WithQuery($"/{path}", [("collection", collection), .. query]);

    public static string Document(string collection, string name) => Page("document", collection, ("name", name));

    public static string Conversation(string collection, string? id) => Page("", collection, ("conversation", id));

    public static string Api(string collection, string path) =>
        $"{RestExtensions.Prefix}/collections/{Uri.EscapeDataString(collection)}/{path}";

    public static string Original(string collection, string name) => Api(collection, $"originals/{Uri.EscapeDataString(name)}");

    public static string MapFile(string collection, string colorBy, string format) =>
        Api(collection, $"map?format={format}&color_by={Uri.EscapeDataString(colorBy)}");

    public static string Picture(string collection, string name, int page, int width) =>
        Api(collection, $"pages/{page}/{Uri.EscapeDataString(name)}?width={width}");

    public static string PageText(string collection, string name, int page) =>
        Api(collection, $"words/{page}/{Uri.EscapeDataString(name)}");

    /// <summary>A list repeats its parameter, and what is null or empty is left out.</summary>
    public static string WithQuery(string path, IEnumerable<(string Name, object? Value)> query)
    {
        var pairs =
            from parameter in query
            from value in Values(parameter.Value)
            where !string.IsNullOrEmpty(value)
            select KeyValuePair.Create(parameter.Name, (string?)value);
        return path + QueryString.Create(pairs);
    }

    private static IEnumerable<string?> Values(object? value) =>
        value as IEnumerable<string?> ?? [Convert.ToString(value, CultureInfo.InvariantCulture)];
}
