using FabricRag.Contracts.Stages.Filters;

namespace FabricRag.Pipeline.Documents;

/// <summary>What a document's metadata may be.</summary>
internal static class MetadataRules
{
    private const int MaxKeys = 50;
    private const int MaxKeyLength = 100;

    // Each hit carries its document's metadata.
    private const int MaxCharacters = 4000;

    /// <summary>Trimmed, in order, and without the keys whose values are empty.</summary>
    public static SortedDictionary<string, string> Normalize(IDictionary<string, string> metadata)
    {
        SortedDictionary<string, string> normal = new(StringComparer.Ordinal);
        HashSet<string> folded = [];
        foreach (var (key, value) in metadata.Select(item => (item.Key.Trim(), item.Value.Trim())))
        {
            var isValidKey = key.Length is > 0 and <= MaxKeyLength && !key.Any(char.IsControl) && !key.Contains('=');
            Require(isValidKey, $"A metadata key has 1 to {MaxKeyLength} characters on one line, and no '='.");
            Require(!value.Any(char.IsControl), $"The value of the metadata key '{key}' must be on one line.");
            if (value.Length > 0)
            {
                Require(folded.Add(Attributes.Fold(key)), $"The metadata key '{key}' is given twice. Case does not tell keys apart.");
                normal[key] = value;
            }
        }

        var characters = normal.Sum(item => item.Key.Length + item.Value.Length);
        Require(
            normal.Count <= MaxKeys && characters <= MaxCharacters,
            $"A document has up to {MaxKeys} metadata keys, with {MaxCharacters} characters in all its keys and values.");
        return normal;
    }

    /// <summary>Sets the keys that an update names. The result is still to be normalized.</summary>
    public static void Change(IDictionary<string, string> metadata, UpdateDocumentRequest request)
    {
        var named = request.Metadata.Keys.Select(key => Attributes.Fold(key.Trim())).ToHashSet();
        foreach (var key in metadata.Keys.Where(key => request.ClearMetadata || named.Contains(Attributes.Fold(key))).ToList())
        {
            metadata.Remove(key);
        }

        foreach (var item in request.Metadata)
        {
            metadata.Add(item);
        }
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw DomainErrors.InvalidArgument("metadata", message);
        }
    }
}
