using System.Globalization;
using FabricRag.Contracts.Stages;
using static FabricRag.Contracts.Stages.Comparison.Types;
using static FabricRag.Contracts.Stages.Condition.Types;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Writes a condition as a filter on an entry's attributes. It holds digests and digits, and none of a user's text.</summary>
internal static class ConditionFilter
{
    public static string Of(Condition condition) => condition.Kind switch
    {
        Kind.All => Join(" and ", condition),
        Kind.Any => Join(" or ", condition),
        Kind.None => $"(not {Join(" or ", condition)})",
        _ => $"{Schema.Attributes}/any(a: {Of(condition.Comparison)})",
    };

    private static string Join(string joiner, Condition condition) => $"({string.Join(joiner, condition.Parts.Select(Of))})";

    private static string Of(Comparison comparison)
    {
        var hasKey = $"a/{EntryAttribute.KeyField} eq '{Digest.Of(comparison.Key)}'";
        if (comparison.Relation == Relation.Present)
        {
            return hasKey;
        }

        var (field, literal) = comparison switch
        {
            { HasNumber: true } => (EntryAttribute.NumberField, Literal(comparison.Number)),
            { HasTime: true } => (EntryAttribute.TimeField, comparison.Time.ToString(CultureInfo.InvariantCulture)),
            { Relation: Relation.Equal } => (EntryAttribute.TextField, $"'{Digest.Of(comparison.Text)}'"),
            _ => (EntryAttribute.OrderField, $"'{EntryAttribute.OrderOf(comparison.Text)}'"),
        };
        return $"{hasKey} and a/{field} {Operator(comparison.Relation)} {literal}";
    }

    // With an exponent it is an Edm.Double whatever its size, and 17 digits keep every bit of it.
    private static string Literal(double number) => number.ToString("e16", CultureInfo.InvariantCulture);

    private static string Operator(Relation relation) => relation switch
    {
        Relation.Less => "lt",
        Relation.LessOrEqual => "le",
        Relation.Greater => "gt",
        Relation.GreaterOrEqual => "ge",
        _ => "eq",
    };
}
