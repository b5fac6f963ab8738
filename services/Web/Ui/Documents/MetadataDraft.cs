namespace FabricRag.Web.Ui.Documents;

/// <summary>Keys and values that are being edited.</summary>
public sealed class MetadataDraft(IEnumerable<KeyValuePair<string, string>>? metadata = null)
{
    public List<MetadataRow> Rows { get; } =
    [
        .. (metadata ?? [])
            .OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
            .Select(pair => new MetadataRow { Key = pair.Key, Value = pair.Value }),
        new(),
    ];

    public Dictionary<string, string> ToDictionary()
    {
        Dictionary<string, string> values = [];
        foreach (var row in Rows.Where(row => !row.IsBlank))
        {
            if (!values.TryAdd(row.Key.Trim(), row.Value.Trim()))
            {
                throw DomainErrors.InvalidArgument("metadata", $"The key “{row.Key.Trim()}” is there twice.");
            }
        }

        return values;
    }

    /// <summary>Keeps a blank row at the end to type into.</summary>
    public void Grow()
    {
        if (Rows is not [.., { IsBlank: true }])
        {
            Rows.Add(new());
        }
    }
}

public sealed class MetadataRow
{
    public string Key { get; set; } = "";

    public string Value { get; set; } = "";

    public bool IsBlank => string.IsNullOrWhiteSpace(Key + Value);
}
