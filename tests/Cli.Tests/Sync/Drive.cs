using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace FabricRag.Cli.Tests.Sync;

/// <summary>A document library as Graph shows it: items by id, each with the number of its latest change.</summary>
internal sealed class Drive
{
    private readonly Dictionary<string, DriveItem> _items = [];

    public Drive(string sitePath, string name)
    {
        SitePath = sitePath;
        Name = name;
        Root = new("01ROOT", "root", null) { Grants = [Grants.Group(1)] };
        _items[Root.Id] = Root;
    }

    public string Id { get; } = $"b!{Guid.NewGuid():N}";

    public string SitePath { get; }

    public string Name { get; }

    public string WebUrl => $"https://{GraphServer.Host}{SitePath}/{Uri.EscapeDataString(Name)}";

    public DriveItem Root { get; }

    public int Changes { get; private set; }

    /// <summary>Tokens from before this change are answered with 410.</summary>
    public int OldestToken { get; private set; }

    public IReadOnlyDictionary<string, DriveItem> Items => _items;

    public IEnumerable<DriveItem> Live => _items.Values.Where(item => item.IsLive);

    public IEnumerable<DriveItem> Files => Live.Where(item => item.Content is not null);

    public DriveItem this[string path] => Live.Single(item => item.Path == path);

    /// <summary>Adds a file, or a folder when there is no content.</summary>
    public DriveItem Add(DriveItem parent, string name, string? content = null)
    {
        var item = new DriveItem(
            $"01ITEM{_items.Count:D6}", name, parent)
        { Content = content, Change = ++Changes };
        return _items[item.Id] = item;
    }

    /// <summary>Adds a file and the folders above it.</summary>
    public DriveItem Add(string path, string content)
    {
        var parts = path.Split('/');
        var folder = parts[..^1].Aggregate(
            Root, (parent, name) =>
                Live.FirstOrDefault(item => item.Parent == parent && item.Name == name) ?? Add(parent, name));
        return Add(folder, parts[^1], content);
    }

    public void Edit(DriveItem item, string content) => Touch(item).Content = content;

    public void Rename(DriveItem item, string name) => Touch(item).Name = name;

    public void Move(DriveItem item, DriveItem folder) => Touch(item).Parent = folder;

    /// <summary>What a folder holds is not reported.</summary>
    public void Delete(DriveItem item) => Touch(item).Deleted = true;

    public void Restore(DriveItem item) => Touch(item).Deleted = false;

    /// <summary>Gives an item permissions of its own, or with null has it inherit again.</summary>
    public void Share(DriveItem item, params JsonObject[]? grants)
    {
        item.Grants = grants;
        item.SharingChange = ++Changes;
    }

    public void ExpireTokens() => OldestToken = ++Changes;

    /// <summary>
    /// An item as a business drive gives it in delta: no path, no cTag, and no name once it is deleted.
    /// </summary>
    public JsonObject ToJson(DriveItem item)
    {
        var json = new JsonObject
        {
            ["@odata.type"] = "#microsoft.graph.driveItem",
            ["id"] = item.Id,
            ["parentReference"] = new JsonObject { ["driveId"] = Id, ["driveType"] = "documentLibrary", ["id"] = item.Parent?.Id },
        };
        if (item.Deleted)
        {
            json["deleted"] = new JsonObject { ["state"] = "deleted" };
            return json;
        }

        json["name"] = item.Name;
        json["eTag"] = $"\"{{{item.Id}}},{item.Change}\"";
        json["webUrl"] = WebUrlOf(item);
        json["lastModifiedDateTime"] = "2025-03-04T05:06:07Z";
        if (item.Content is null)
        {
            json["folder"] = new JsonObject { ["childCount"] = 1 };
        }
        else
        {
            var bytes = item.Bytes;
            var hashes = new JsonObject { ["quickXorHash"] = Convert.ToBase64String(SHA256.HashData(bytes), 0, 20) };
            json["size"] = bytes.Length;
            json["file"] = new JsonObject { ["mimeType"] = "text/plain", ["hashes"] = hashes };
        }

        if (item == Root)
        {
            json["root"] = new JsonObject();
        }

        return json;
    }

    /// <summary>An Office file's address goes by its id, and any other by its path.</summary>
    public string WebUrlOf(DriveItem item) => item.Name.EndsWith(".docx", StringComparison.Ordinal)
        ? $"https://{GraphServer.Host}{SitePath}/_layouts/15/Doc.aspx?sourcedoc=%7B{item.Id}%7D&action=default"
        : $"{WebUrl}/{string.Join('/', item.Path.Split('/').Select(Uri.EscapeDataString))}";

    private DriveItem Touch(DriveItem item)
    {
        item.Change = ++Changes;
        return item;
    }
}

internal sealed class DriveItem(string id, string name, DriveItem? parent)
{
    public string Id => id;

    public string Name { get; set; } = name;

    public DriveItem? Parent { get; set; } = parent;

    /// <summary>Null for a folder.</summary>
    public string? Content { get; set; }

    /// <summary>The content of an archive is given in Base64.</summary>
    public byte[] Bytes => Name.EndsWith(".zip", StringComparison.Ordinal)
        ? Convert.FromBase64String(Content!)
        : Encoding.UTF8.GetBytes(Content!);

    /// <summary>Null when it inherits them.</summary>
    public JsonObject[]? Grants { get; set; }

    public bool Deleted { get; set; }

    public int Change { get; set; }

    public int SharingChange { get; set; }

    public IEnumerable<DriveItem> Ancestors => Parent is null ? [] : Parent.Ancestors.Append(Parent);

    public bool IsLive => !Deleted && Parent?.IsLive != false;

    public string Path => string.Join('/', Ancestors.Append(this).Skip(1).Select(item => item.Name));

    public JsonObject[] EffectiveGrants => Grants ?? Parent!.EffectiveGrants;
}
