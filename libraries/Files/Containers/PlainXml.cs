using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using FabricRag.Files.Decoding;

namespace FabricRag.Files.Containers;

/// <summary>
/// Office XML by local names alone, so that Strict and Transitional files read alike. An attribute of the relationships
/// namespace keeps a prefix (<c>r:id</c> is <c>r.id</c>), and of alternative content only the first choice is kept.
/// </summary>
public static class PlainXml
{
    private const string OpenDocumentText = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";

    // A document type is passed over: no entity is expanded and nothing is fetched.
    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        CheckCharacters = false,
        IgnoreComments = true,
        CloseInput = true,
    };

    // A part may declare a legacy code page.
    static PlainXml() => TextEncoding.EnableCodePages();

    /// <summary>Reads an XML file that is in no package.</summary>
    /// <exception cref="BadFileException">It is not well-formed, or is nested too deeply.</exception>
    public static XElement Parse(string xml, ReadLimits limits, CancellationToken cancellationToken)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml.TrimStart().TrimEnd('\0', '\u001A')), Settings);
            reader.MoveToContent();
            return Read(reader, limits, cancellationToken);
        }
        catch (XmlException e)
        {
            throw BadFileException.Damaged($"line {e.LineNumber} is not valid XML", e);
        }
    }

    /// <summary>An attribute's value.</summary>
    public static string? Text(this XElement? element, string attribute) => element?.Attribute(attribute)?.Value;

    /// <summary>An attribute's value, if it is a whole number.</summary>
    public static int? Number(this XElement? element, string attribute) =>
        int.TryParse(element.Text(attribute), NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Whether an attribute says yes.</summary>
    public static bool Says(this XElement? element, string attribute) => element.Text(attribute) is "1" or "true" or "on";

    internal static XmlReader Open(Stream stream)
    {
        var reader = XmlReader.Create(stream, Settings);
        reader.MoveToContent();
        return reader;
    }

    /// <summary>Reads the element at which the reader stands, and leaves the reader on its last node.</summary>
    internal static XElement Read(XmlReader reader, ReadLimits limits, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (reader.Depth > limits.MaxNesting)
        {
            throw limits.TooDeep();
        }

        var element = new XElement(reader.LocalName);
        var empty = reader.IsEmptyElement;
        var keepsSpaces = reader.LocalName is "t" or "instrText"
            || reader.NamespaceURI is OpenDocumentText or "http://www.w3.org/1999/xhtml";
        while (reader.MoveToNextAttribute())
        {
            if (reader.Prefix != "xmlns" && reader.LocalName != "xmlns")
            {
                var isLink = reader.NamespaceURI.EndsWith("/relationships", StringComparison.Ordinal);
                element.SetAttributeValue(isLink ? $"r.{reader.LocalName}" : reader.LocalName, reader.Value);
            }
        }

        reader.MoveToElement();
        while (!empty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                var child = Read(reader, limits, cancellationToken);
                element.Add(child.Name.LocalName == "AlternateContent" ? Choose(child) : child);
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA || (keepsSpaces && IsSpace(reader)))
            {
                element.Add(new XText(reader.Value));
            }
        }

        return element;
    }

    private static bool IsSpace(XmlReader reader) => reader.NodeType is XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace;

    private static List<XElement> Choose(XElement alternatives)
    {
        var chosen = alternatives.Elements().Take(1).Elements().ToList();
        chosen.FirstOrDefault()?.Parent!.RemoveNodes();
        return chosen;
    }
}
