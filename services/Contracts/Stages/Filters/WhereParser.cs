using static FabricRag.Contracts.Stages.Condition.Types;

namespace FabricRag.Contracts.Stages.Filters;

/// <summary>Reads the subset of OData that <c>SearchFilter.where</c> takes.</summary>
/// <remarks>
/// OData's own parser has no way to write a key with a space, which most tables have, and its messages speak of a
/// model of entity types.
/// </remarks>
public sealed class WhereParser
{
    private const int MostCharacters = 10_000;

    // These keep a condition within what Protocol Buffers may nest, and what Azure AI Search takes in a filter.
    private const int MostComparisons = 100;
    private const int MostDepth = 20;

    private readonly List<WhereToken> _tokens;
    private int _next;
    private int _comparisons;

    private WhereParser(string where) => _tokens = WhereToken.Split(where);

    private WhereToken Next => _tokens[_next];

    /// <summary>Null for an expression that is blank.</summary>
    /// <exception cref="FormatException">The message names the fault and its position.</exception>
    public static Condition? Parse(string where)
    {
        if (string.IsNullOrWhiteSpace(where))
        {
            return null;
        }

        if (where.Length > MostCharacters)
        {
            throw new FormatException($"A filter has at most {MostCharacters} characters.");
        }

        var parser = new WhereParser(where);
        var condition = parser.ReadAny(depth: 0);
        if (parser.Next.Is(")"))
        {
            throw parser.Next.Fault("this bracket was never opened");
        }

        return parser.Next.Kind == TokenKind.End ? condition : throw parser.Expected("'and' or 'or'");
    }

    private Condition ReadAny(int depth) => ReadSeries("or", Kind.Any, () => ReadAll(depth));

    private Condition ReadAll(int depth) => ReadSeries("and", Kind.All, () => ReadTerm(depth));

    private Condition ReadSeries(string joiner, Kind kind, Func<Condition> readPart)
    {
        List<Condition> parts = [readPart()];
        while (Take(joiner))
        {
            parts.Add(readPart());
        }

        return parts.Count == 1 ? parts[0] : new() { Kind = kind, Parts = { parts } };
    }

    private Condition ReadTerm(int depth)
    {
        var first = Next;
        if (depth > MostDepth)
        {
            throw first.Fault($"brackets and 'not' may be nested {MostDepth} deep at most");
        }

        if (Take("not"))
        {
            return Comparisons.Not(ReadTerm(depth + 1));
        }

        if (!Take("("))
        {
            return ReadComparison();
        }

        var inner = ReadAny(depth + 1);
        if (Next.Kind == TokenKind.End)
        {
            throw first.Fault("this bracket is never closed");
        }

        return Take(")") ? inner : throw Expected("'and', 'or' or ')'");
    }

    private Condition ReadComparison()
    {
        if (++_comparisons > MostComparisons)
        {
            throw Next.Fault($"a filter has at most {MostComparisons} comparisons");
        }

        var left = ReadOperand("a comparison, such as year ge 2024");
        if (Next.Is("(") || Next.Is("/"))
        {
            throw left.Fault($"there are no functions or paths. Compare a key with {Comparisons.Names}");
        }

        var relation = Next;
        if (!Comparisons.IsOperator(relation))
        {
            var mayBeKey = relation.Kind != TokenKind.End && left.Kind == TokenKind.Word;
            throw Expected(Comparisons.Names, mayBeKey ? "A key with spaces or punctuation goes in double quotes" : null);
        }

        _next++;
        return Comparisons.Of(left, relation, ReadOperand($"a value after {relation.Shown}"));
    }

    private WhereToken ReadOperand(string wanted)
    {
        if (Next.Kind is TokenKind.End or TokenKind.Symbol || Next.Is("and") || Next.Is("or"))
        {
            throw Expected(wanted);
        }

        return _tokens[_next++];
    }

    private bool Take(string keyword)
    {
        if (!Next.Is(keyword))
        {
            return false;
        }

        _next++;
        return true;
    }

    private FormatException Expected(string wanted, string? advice = null)
    {
        var meant = Next.Written switch
        {
            "=" or "==" => "eq",
            "!=" or "<>" => "ne",
            ">" => "gt",
            ">=" => "ge",
            "<" => "lt",
            "<=" => "le",
            "&" or "&&" => "and",
            "|" or "||" => "or",
            "!" => "not",
            _ => null,
        };
        if (meant is not null && !_tokens[Math.Max(_next - 1, 0)].Is(meant))
        {
            advice = $"Write {meant} for {Next.Written}";
        }

        var problem = $"expected {wanted}, but found {Next.Shown}";
        return Next.Fault(advice is null ? problem : $"{problem}. {advice}");
    }
}
