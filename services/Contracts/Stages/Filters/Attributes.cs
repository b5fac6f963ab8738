namespace FabricRag.Contracts.Stages.Filters;

/// <summary>What a <see cref="Condition"/> tests of a chunk: its own fields, and its document's metadata.</summary>
public static class Attributes
{
    /// <summary>The form in which keys are compared.</summary>
    public static string Fold(string key) => key.ToLowerInvariant();

    /// <summary>By folded key. An empty value counts as none, and a field hides metadata of the same key.</summary>
    public static Dictionary<string, string> Of(
        IReadOnlyDictionary<string, string> fields, IReadOnlyDictionary<string, string> metadata)
    {
        Dictionary<string, string> attributes = [];
        foreach (var (key, value) in InOrder(fields).Concat(InOrder(metadata)))
        {
            if (value.Length > 0)
            {
                attributes.TryAdd(Fold(key), value);
            }
        }

        return attributes;
    }

    /// <summary>The value of a folded key. Of keys that differ only in case, the first in ordinal order counts.</summary>
    public static string? Find(IReadOnlyDictionary<string, string> values, string foldedKey)
    {
        string? found = null;
        foreach (var (key, value) in values)
        {
            var fits = value.Length > 0 && key.Length == foldedKey.Length && Fold(key) == foldedKey;
            if (fits && (found is null || string.CompareOrdinal(key, found) < 0))
            {
                found = key;
            }
        }

        return found is null ? null : values[found];
    }

    private static IEnumerable<KeyValuePair<string, string>> InOrder(IReadOnlyDictionary<string, string> values) =>
        values.OrderBy(pair => pair.Key, StringComparer.Ordinal);
}
