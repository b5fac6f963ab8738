using System.Globalization;
using FabricRag.Contracts.Stages.Filters;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>One field of a row, or one item of its document's metadata, in each form that a condition may test.</summary>
/// <param name="Key">The digest of its folded key.</param>
/// <param name="Text">The digest of its value.</param>
/// <param name="Order">Hex digits that sort as its value does as text.</param>
/// <param name="Number">Its value as a number, if it is one.</param>
/// <param name="Time">Its value as a time, if it is one.</param>
internal sealed record EntryAttribute(string Key, string Text, string Order, double? Number, long? Time)
{
    public const string KeyField = "key";
    public const string TextField = "text";
    public const string OrderField = "order";
    public const string NumberField = "number";
    public const string TimeField = "time";

    /// <summary>The service's limit on the elements of an entry's complex collections.</summary>
    public const int MostInEntry = 3000;

    public static EntryAttribute Of(KeyValuePair<string, string> attribute)
    {
        var (text, number, time) = AttributeValue.Of(attribute.Value);
        return new(Digest.Of(attribute.Key), Digest.Of(text), OrderOf(text), number, time);
    }

    public static string OrderOf(string text) =>
        string.Concat(AttributeValue.SortKey(text).Select(unit => ((int)unit).ToString("x4", CultureInfo.InvariantCulture)));
}
