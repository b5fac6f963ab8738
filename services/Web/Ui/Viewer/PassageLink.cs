using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FabricRag.Contracts;
using FabricRag.Web.Ui.Shell;

namespace FabricRag.Web.Ui.Viewer;

/// <summary>A passage as a part of an address. It holds none of the document's text, since links get passed around.</summary>
public sealed record PassageLink(string Collection, string Document, int? Page)
{
    /// <summary>The change to an address that closes the viewer.</summary>
    public static (string Name, object? Value)[] None =>
        [("open", null), ("in", null), ("page", null), ("passage", null), ("mark", null)];

    /// <summary>Tells the chunk or block by its text, so that the link holds for as long as that text does.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>The quoted stretches of the chunk, such as "0-12.40-77". Empty means all of it.</summary>
    public string Marks { get; init; } = "";

    /// <summary>The address to pass on: the document's own page, with the viewer open.</summary>
    public string Permalink => Links.Page("document", Collection, [("name", Document), .. ToQuery(Collection)]);

    public static PassageLink? From(Address address)
    {
        if (address["open"] is "")
        {
            return null;
        }

        var collection = address["in"].OrNull() ?? address["collection"];
        return new(collection, address["open"], address.Number("page")) { Fingerprint = address["passage"], Marks = address["mark"] };
    }

    public static string FingerprintOf(Chunk chunk) => Hash(chunk.Text);

    public static string FingerprintOf(Block block) =>
        Hash($"block\n{block.Text}{string.Join('\n', block.Table?.Rows.SelectMany(row => row.Cells) ?? [])}");

    public PassageLink To(Chunk? chunk, string? quote)
    {
        if (chunk is null)
        {
            return this;
        }

        var marks = quote is null ? [] : Content.Marks.OfQuote(chunk.Text, quote);
        return this with
        {
            Fingerprint = FingerprintOf(chunk),
            Marks = string.Join('.', marks.Select(mark => $"{mark.Start}-{mark.End}")),
        };
    }

    /// <summary>The parameters for the address of a page that shows this collection.</summary>
    public (string Name, object? Value)[] ToQuery(string shown) =>
    [
        ("open", Document), ("in", Collection == shown ? null : Collection), ("page", Page),
        ("passage", Fingerprint), ("mark", Marks),
    ];

    /// <summary>Leaves out what is malformed, out of order or beyond the text.</summary>
    public List<Range> MarksIn(string text)
    {
        var (marks, position) = (new List<Range>(), 0);
        foreach (var ends in Marks.Split('.').Select(mark => mark.Split('-')).Where(ends => ends.Length == 2))
        {
            var (start, end) = (Number(ends[0]), Number(ends[1]));
            if (position <= start && start < end && end <= text.Length)
            {
                marks.Add(start..end);
                position = end;
            }
        }

        return marks;
    }

    private static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : -1;

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 5);
}
