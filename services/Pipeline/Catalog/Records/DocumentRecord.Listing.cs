namespace FabricRag.Pipeline.Catalog;

// What follows from the name and the versions, stored so that the database can filter, sort and count by it.
internal sealed partial class DocumentRecord
{
    /// <summary>When it was first uploaded, or when the deletion of an earlier document of its name ended.</summary>
    public DateTime CreatedAt { get; set; }

    public DateTime UpdatedAt { get; private set; }

    public long Size { get; private set; }

    public bool Searchable { get; private set; }

    public int Chunks { get; private set; }

    /// <summary>Its name in lowercase and without accents.</summary>
    public string FoldedName { get; private set; } = "";

    /// <summary>Empty, or a path that ends in "/".</summary>
    public string Folder { get; private set; } = "";

    public string Kind { get; private set; } = "";

    /// <summary>A <see cref="LabelList"/>.</summary>
    public string Tags { get; private set; } = "";

    /// <summary>A <see cref="LabelList"/>.</summary>
    public string MetadataKeys { get; private set; } = "";

    /// <summary>The readers of all its versions, as <see cref="Audiences"/> joins them.</summary>
    public string Audience { get; private set; } = "";

    /// <summary>Brings these columns into line with the versions, after any change to them.</summary>
    public void UpdateListing()
    {
        if (Versions.Count == 0)
        {
            return;
        }

        if (CreatedAt == default)
        {
            CreatedAt = Versions.Min(version => version.CreatedAt);
            (FoldedName, Folder, Kind) = (NameParts.Fold(Name), NameParts.FolderOf(Name), NameParts.KindOf(Name));
        }

        var shown = Shown;
        (UpdatedAt, Size) = (shown.CreatedAt, shown.Size);
        (Searchable, Chunks) = (shown.Live, shown.Live ? shown.Chunks : 0);
        Tags = LabelList.Join(shown.Settings.Tags);
        MetadataKeys = LabelList.Join(shown.Settings.Metadata.Keys.Order(StringComparer.Ordinal));
        Audience = Audiences.Join(Versions.Select(version => version.Readers));
    }
}
