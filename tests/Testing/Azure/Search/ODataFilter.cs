using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using static FabricRag.Testing.Azure.ServiceErrorException;
using Test = System.Func<System.Text.Json.JsonElement, bool>;

namespace FabricRag.Testing.Azure.Search;

/// <summary>Reads filters: comparisons of text and numbers, search.in, any, not, and, or.</summary>
/// <remarks>
/// As the service's reference has it, a lambda over strings may only test for equality, a lambda sees only its own
/// variable, 'not' binds tighter than a comparison, and null is equal only to itself and has no order.
/// </remarks>
internal sealed partial class ODataFilter
{
    private const string Text = "Edm.String";

    private readonly StoredIndex _index;
    private readonly Queue<string> _tokens;
    private (string Variable, JsonElement Field)? _lambda;

    private ODataFilter(StoredIndex index, string filter) => (_index, _tokens) = (index, new(Token().Matches(filter).Select(match => match.Value)));

    private bool IsOverStrings => _lambda?.Field.Text("type") == $"Collection({Text})";

    public static Test Parse(StoredIndex index, string? filter)
    {
        if (filter is null)
        {
            return _ => true;
        }

        var parser = new ODataFilter(index, filter);
        var test = parser.Or();
        Require(parser._tokens.Count == 0, "The filter has a syntax error.");
        return test;
    }

    [GeneratedRegex(@"'(?:[^']|'')*'|-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?|[\w.]+|\S")]
    private static partial Regex Token();

    private static Func<JsonElement, int> OrderAgainst(string literal, string type)
    {
        if (type == Text)
        {
            var text = Unquote(literal);
            return value => string.CompareOrdinal(value.GetString(), text);
        }

        Require(type is "Edm.Double" or "Edm.Int32" or "Edm.Int64", $"Comparing an {type} is not played.");
        if (long.TryParse(literal, CultureInfo.InvariantCulture, out var whole) && type != "Edm.Double")
        {
            return value => value.GetInt64().CompareTo(whole);
        }

        Require(double.TryParse(literal, CultureInfo.InvariantCulture, out var number), $"{literal} is not an {type}.");
        return value => value.GetDouble().CompareTo(number);
    }

    private static string Unquote(string literal) => literal is ['\'', .. var text, '\'']
        ? text.Replace("''", "'", StringComparison.Ordinal)
        : throw new ServiceErrorException(400, "The filter lacks a literal.");

    private Test Or()
    {
        var left = And();
        return Take("or") && Or() is var right ? item => left(item) || right(item) : left;
    }

    private Test And()
    {
        var left = Term(isNegated: false);
        if (!Take("and"))
        {
            return left;
        }

        Require(!IsOverStrings, "In a lambda over strings, only 'or' joins.");
        var right = And();
        return item => left(item) && right(item);
    }

    private Test Term(bool isNegated)
    {
        if (Take("not"))
        {
            Require(!IsOverStrings, "In a lambda over strings, only eq and search.in are allowed.");
            var negated = Term(isNegated: true);
            return item => !negated(item);
        }

        if (Take("("))
        {
            var inner = Or();
            Expect(")");
            return inner;
        }

        if (Take("search.in"))
        {
            return In();
        }

        var name = Next();
        if (_lambda is null && Take("/"))
        {
            return Any(name);
        }

        Require(!isNegated, "The operand of 'not' is not a Boolean.");
        return Comparison(Operand(name));
    }

    private Test In()
    {
        Expect("(");
        var (read, type) = Operand(Next());
        Require(type == Text, "search.in takes a string.");
        Expect(",");
        var list = Unquote(Next());
        var values = list.Split((Take(",") ? Unquote(Next()) : " ,").ToCharArray(), StringSplitOptions.RemoveEmptyEntries).ToHashSet();
        Expect(")");
        return item => read(item) is { } value && values.Contains(value.GetString()!);
    }

    private Test Any(string name)
    {
        var field = _index.Field(name, "filterable");
        Require(field.Text("type") is $"Collection({Text})" or StoredIndex.ComplexCollection, $"'{name}' is not a collection.");
        Expect("any");
        Expect("(");
        if (Take(")"))
        {
            return item => item.Items(name).Any();
        }

        _lambda = (Next(), field);
        Expect(":");
        var inner = Or();
        Expect(")");
        _lambda = null;
        return item => item.Items(name).Any(inner);
    }

    private Test Comparison((Func<JsonElement, JsonElement?> Read, string Type) operand)
    {
        var (comparison, literal) = (Next(), Next());
        Require(!IsOverStrings || comparison == "eq", $"The operator '{comparison}' is not allowed here.");
        if (literal == "null")
        {
            Require(comparison is "eq" or "ne", "Null has no order.");
            return item => operand.Read(item) is null == (comparison == "eq");
        }

        Func<int, bool> holds = comparison switch
        {
            "eq" => order => order == 0,
            "ne" => order => order != 0,
            "gt" => order => order > 0,
            "ge" => order => order >= 0,
            "lt" => order => order < 0,
            "le" => order => order <= 0,
            _ => throw new ServiceErrorException(400, $"There is no operator '{comparison}'."),
        };
        var orderOf = OrderAgainst(literal, operand.Type);
        return item => operand.Read(item) is { } value ? holds(orderOf(value)) : comparison == "ne";
    }

    private (Func<JsonElement, JsonElement?> Read, string Type) Operand(string name)
    {
        if (_lambda is not var (variable, collection))
        {
            return (item => item.Child(name), _index.Field(name, "filterable").Text("type")!);
        }

        Require(name == variable, "A lambda may compare only its own variable.");
        if (IsOverStrings)
        {
            return (item => item, Text);
        }

        Expect("/");
        var member = Next();
        var field = collection.Items("fields").FirstOrDefault(known => known.Text("name") == member);
        Require(field.Flag("filterable"), $"There is no filterable field '{member}'.");
        return (item => item.Child(member), field.Text("type")!);
    }

    private string Next() => _tokens.TryDequeue(out var token) ? token : throw new ServiceErrorException(400, "The filter ends too soon.");

    private bool Take(string token) => _tokens.TryPeek(out var next) && next == token && _tokens.TryDequeue(out _);

    private void Expect(string token) => Require(Take(token), $"The filter lacks '{token}'.");
}
