using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace FabricRag.Files.Containers;

/// <summary>
/// The parts of a ZIP file, as bytes or as XML without namespaces (see <see cref="PlainXml"/>), within the limits.
/// Only parts inside the file can be opened: a link to anything else is never followed.
/// </summary>
public class ZipPackage : IDisposable
{
    private readonly ZipArchive _zip;
    private readonly ReadLimits _limits;
    private readonly CancellationToken _cancellationToken;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = new(StringComparer.OrdinalIgnoreCase);
    private long _unpacked;

    public ZipPackage(Stream stream, ReadLimits limits, CancellationToken cancellationToken)
    {
        (_limits, _cancellationToken) = (limits, cancellationToken);
        _zip = Guard("its list of parts", () => new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true));
        foreach (var entry in Entries)
        {
            _entries[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
    }

    /// <summary>All its files and folders, in the order in which they are stored.</summary>
    public IReadOnlyList<ZipArchiveEntry> Entries => Guard("its list of parts", () => _zip.Entries);

    public bool Contains(string part) => _entries.ContainsKey(part);

    public byte[] ReadBytes(string part) => ReadBytes(Find(part));

    public byte[] ReadBytes(ZipArchiveEntry entry) => Guard(entry.FullName, () =>
    {
        using var content = Open(entry, counted: true);
        using var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return bytes.ToArray();
    });

    public XElement Load(string part) => Guard(part, () =>
    {
        using var reader = OpenXml(part);
        return PlainXml.Read(reader, _limits, _cancellationToken);
    });

    /// <summary>The outermost elements with one of these names, one at a time, so that a large part is never in memory.</summary>
    public IEnumerable<XElement> Stream(string part, params string[] names)
    {
        using var reader = Guard(part, () => OpenXml(part));
        var next = Next;
        while (Guard(part, next) is { } element)
        {
            yield return element;
        }

        XElement? Next()
        {
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element && names.Contains(reader.LocalName))
                {
                    return PlainXml.Read(reader, _limits, _cancellationToken);
                }

                if (reader.Depth > _limits.MaxNesting)
                {
                    throw _limits.TooDeep();
                }

                _cancellationToken.ThrowIfCancellationRequested();
            }

            return null;
        }
    }

    /// <summary>The name of the part that a link in another part means.</summary>
    public string Resolve(string fromPart, string link)
    {
        var target = link.Replace('\\', '/');
        var folder = target.StartsWith('/') ? "" : fromPart[..(fromPart.LastIndexOf('/') + 1)];
        Stack<string> path = [];
        foreach (var step in (folder + target).Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (step == "..")
            {
                path.TryPop(out _);
            }
            else if (step != ".")
            {
                path.Push(step);
            }
        }

        var name = string.Join('/', path.Reverse());
        return Contains(name) ? name : Uri.UnescapeDataString(name);
    }

    public void Dispose()
    {
        _zip.Dispose();
        GC.SuppressFinalize(this);
    }

    internal string RootName(string part) => Guard(part, () =>
    {
        using var reader = OpenXml(part, counted: false);
        return reader.LocalName;
    });

    private static T Guard<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (XmlException e) when (e.LineNumber > 0)
        {
            throw BadFileException.Damaged($"{part} is not valid XML at line {e.LineNumber}, column {e.LinePosition}", e);
        }
        catch (Exception e) when (e is InvalidDataException or XmlException or IOException or ArgumentException or NotSupportedException)
        {
            throw BadFileException.Damaged($"{part} cannot be read", e);
        }
    }

    private ZipArchiveEntry Find(string part) =>
        _entries.GetValueOrDefault(part) ?? throw BadFileException.Damaged($"{part} is missing");

    private XmlReader OpenXml(string part, bool counted = true) => PlainXml.Open(Open(Find(part), counted));

    private Stream Open(ZipArchiveEntry entry, bool counted)
    {
        _cancellationToken.ThrowIfCancellationRequested();

        // ZipArchive stops at the stated length, so a part cannot unpack to more than it admits.
        if (counted && (entry.Length > _limits.MaxUnpackedBytes || (_unpacked += entry.Length) > _limits.MaxUnpackedBytes))
        {
            throw _limits.TooLarge();
        }

        return entry.IsEncrypted ? throw BadFileException.Locked() : entry.Open();
    }
}
