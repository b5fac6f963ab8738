namespace FabricRag.Shared;

/// <summary>Metadata as people type it and read it: KEY=VALUE.</summary>
internal static class MetadataItems
{
    /// <summary>Null unless each item has a key of its own and a value.</summary>
    public static Dictionary<string, string>? Parse(IEnumerable<string>? items)
    {
        Dictionary<string, string> metadata = new(StringComparer.OrdinalIgnoreCase);
        foreach (var item in items ?? [])
        {
            var parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            if (parts is not [{ Length: > 0 } key, { Length: > 0 } value] || !metadata.TryAdd(key, value))
            {
                return null;
            }
        }

        return metadata;
    }

    public static string Describe(IEnumerable<KeyValuePair<string, string>> metadata) =>
        string.Join(", ", metadata.Select(item => $"{item.Key}={item.Value}"));
}
