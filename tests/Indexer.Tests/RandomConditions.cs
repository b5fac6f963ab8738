using Test = System.Func<System.Collections.Generic.Dictionary<string, string>, bool>;

namespace FabricRag.Indexer.Tests;

/// <summary>Makes filters, each with a plain evaluation that shares no code with the product.</summary>
internal sealed class RandomConditions(int seed)
{
    private static readonly (string Key, string Written)[] Keys = [("year", "Year"), ("unit price", "\"unit price\""), ("цена", "цена")];
    private static readonly string[] Operators = ["eq", "ne", "gt", "ge", "lt", "le"];
    private static readonly string[] Texts = ["hr", "HR", "it's", "a b", "部门", "') or ('"];

    private static readonly Dictionary<string, decimal> Numbers = new()
    {
        ["-3"] = -3,
        ["0"] = 0,
        ["-0.0"] = 0,
        ["0.1"] = 0.1m,
        ["9"] = 9,
        ["10"] = 10,
        ["1e1"] = 10,
    };

    private static readonly Dictionary<string, DateTime> Times = new()
    {
        ["1969-12-31"] = new(1969, 12, 31),
        ["2024-05-31"] = new(2024, 5, 31),
        ["2024-05-31T14:00:00Z"] = new(2024, 5, 31, 14, 0, 0),
        ["2024-05-31T23:00:00-01:00"] = new(2024, 6, 1),
        ["2024-06-01"] = new(2024, 6, 1),
    };

    private static readonly string[] Values = [.. Texts, .. Numbers.Keys, .. Times.Keys, ""];

    private readonly Random _random = new(seed);

    public Dictionary<string, string> NextValues() =>
        Keys.Where(_ => _random.Next(3) > 0).ToDictionary(key => key.Key, _ => Pick(Values));

    public (string Where, Test Holds) Next(int depth)
    {
        var shape = depth == 0 ? 0 : _random.Next(5);
        if (shape == 0)
        {
            return NextComparison();
        }

        var (a, b, c) = (Next(depth - 1), Next(depth - 1), NextComparison());
        return shape switch
        {
            1 => ($"not ({a.Where})", values => !a.Holds(values)),
            2 => ($"({a.Where}) and ({b.Where})", values => a.Holds(values) && b.Holds(values)),
            3 => ($"{a.Where} or {b.Where}", values => a.Holds(values) || b.Holds(values)),
            _ => ($"{a.Where} or not {c.Where} and ({b.Where})", values => a.Holds(values) || (!c.Holds(values) && b.Holds(values))),
        };
    }

    /// <summary>How a stored value stands to a literal. Null when they are of different types.</summary>
    private static int? Order(string value, string literal)
    {
        if (Numbers.TryGetValue(literal, out var number))
        {
            return Numbers.TryGetValue(value, out var stored) ? stored.CompareTo(number) : null;
        }

        if (Times.TryGetValue(literal, out var time))
        {
            if (!Times.TryGetValue(value, out var stored))
            {
                return null;
            }

            return (literal.Contains('T') ? stored : stored.Date).CompareTo(time);
        }

        return value.Length == 0 ? null : string.CompareOrdinal(value, literal);
    }

    private (string Where, Test Holds) NextComparison()
    {
        var (key, written) = Pick(Keys);
        var (relation, literal) = (Pick(Operators), Pick(Values));
        if (literal.Length == 0)
        {
            return ($"{written} eq null", values => values.GetValueOrDefault(key, "").Length == 0);
        }

        var shown = Texts.Contains(literal) ? $"'{literal.Replace("'", "''", StringComparison.Ordinal)}'" : literal;
        bool Holds(Dictionary<string, string> values)
        {
            var order = Order(values.GetValueOrDefault(key, ""), literal);
            return relation switch
            {
                "eq" => order == 0,
                "ne" => order != 0,
                "gt" => order > 0,
                "ge" => order >= 0,
                "lt" => order < 0,
                _ => order <= 0,
            };
        }

        return ($"{written} {relation} {shown}", Holds);
    }

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];
}
