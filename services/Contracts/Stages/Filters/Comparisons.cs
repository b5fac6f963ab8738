using static FabricRag.Contracts.Stages.Comparison.Types;
using static FabricRag.Contracts.Stages.Condition.Types;

namespace FabricRag.Contracts.Stages.Filters;

/// <summary>Gives one comparison of a <c>where</c> expression its type, and puts it in the few terms that an index knows.</summary>
internal static class Comparisons
{
    public const string Names = "eq, ne, gt, ge, lt or le";

    // A double holds every whole number of this many digits.
    private const int ExactDigits = 15;
    private const int DayLength = 10;

    // "ne" is read as "not eq", so it holds for a key that is missing.
    private static readonly Dictionary<string, Relation> Operators = new(StringComparer.OrdinalIgnoreCase)
    {
        ["eq"] = Relation.Equal,
        ["ne"] = Relation.Equal,
        ["gt"] = Relation.Greater,
        ["ge"] = Relation.GreaterOrEqual,
        ["lt"] = Relation.Less,
        ["le"] = Relation.LessOrEqual,
    };

    public static bool IsOperator(WhereToken token) => Operators.ContainsKey(token.Written);

    public static Condition Not(Condition condition) => new() { Kind = Kind.None, Parts = { condition } };

    public static Condition Of(WhereToken left, WhereToken operation, WhereToken right)
    {
        var relation = Operators[operation.Written];
        if (IsValue(left) && !IsValue(right))
        {
            (left, right, relation) = (right, left, Mirrored(relation));
        }

        if (IsValue(left))
        {
            throw left.Fault($"{left.Shown} is a value. If it is meant as a key, put it in double quotes");
        }

        if (left.Value.Length == 0)
        {
            throw left.Fault("a key cannot be empty");
        }

        var condition = Compare(new() { Key = Attributes.Fold(left.Value), Relation = relation }, right);
        return operation.Is("ne") ? Not(condition) : condition;
    }

    private static Condition Compare(Comparison comparison, WhereToken value)
    {
        var isEquality = comparison.Relation == Relation.Equal;
        var isQuoted = value.Kind == TokenKind.QuotedText;
        var isAbsence = value.Is("null") || value.Is("''");
        if (isAbsence || IsBoolean(value))
        {
            if (!isEquality)
            {
                throw value.Fault($"{value.Written} can be compared only with eq or ne");
            }

            return isAbsence ? Not(Leaf(new(comparison) { Relation = Relation.Present })) : AnySpelling(comparison, value);
        }

        var (text, number, time) = AttributeValue.Of(value.Value);
        if (!IsValue(value))
        {
            throw value.Fault(char.IsAsciiDigit(value.Written[0])
                ? $"{value.Shown} is neither a number nor a date such as 2024-05-31. Text goes in single quotes"
                : $"expected a value, but found {value.Shown}. Text goes in single quotes");
        }

        // Two long identifiers could round to the same number.
        var isIdentifier = text.Length > ExactDigits && text.All(char.IsAsciiDigit);
        if (isEquality && (isQuoted || isIdentifier))
        {
            return Leaf(new(comparison) { Text = text });
        }

        if (time is { } start)
        {
            return text.Length == DayLength ? WholeDay(comparison, start) : Leaf(new(comparison) { Time = start });
        }

        return Leaf(number is null ? new(comparison) { Text = text } : new(comparison) { Number = number.Value });
    }

    /// <summary>A date with no time stands for all of its day.</summary>
    private static Condition WholeDay(Comparison comparison, long start)
    {
        var nextDay = start + TimeSpan.MillisecondsPerDay;
        Condition From(long time) => Leaf(new(comparison) { Relation = Relation.GreaterOrEqual, Time = time });
        Condition Before(long time) => Leaf(new(comparison) { Relation = Relation.Less, Time = time });
        return comparison.Relation switch
        {
            Relation.Less => Before(start),
            Relation.LessOrEqual => Before(nextDay),
            Relation.Greater => From(nextDay),
            Relation.GreaterOrEqual => From(start),
            _ => new() { Kind = Kind.All, Parts = { From(start), Before(nextDay) } },
        };
    }

    /// <summary>JSON writes true, Python True and Excel TRUE.</summary>
    private static Condition AnySpelling(Comparison comparison, WhereToken value)
    {
        string[] spellings = value.Is("true") ? ["true", "True", "TRUE"] : ["false", "False", "FALSE"];
        return new() { Kind = Kind.Any, Parts = { spellings.Select(text => Leaf(new(comparison) { Text = text })) } };
    }

    private static Condition Leaf(Comparison comparison) => new() { Comparison = comparison };

    private static bool IsBoolean(WhereToken token) => token.Is("true") || token.Is("false");

    private static bool IsValue(WhereToken token)
    {
        if (token.Kind != TokenKind.Word)
        {
            return token.Kind == TokenKind.QuotedText;
        }

        var value = AttributeValue.Of(token.Written);
        return value.Number is not null || value.Time is not null || IsBoolean(token) || token.Is("null");
    }

    private static Relation Mirrored(Relation relation) => relation switch
    {
        Relation.Less => Relation.Greater,
        Relation.LessOrEqual => Relation.GreaterOrEqual,
        Relation.Greater => Relation.Less,
        Relation.GreaterOrEqual => Relation.LessOrEqual,
        _ => relation,
    };
}
