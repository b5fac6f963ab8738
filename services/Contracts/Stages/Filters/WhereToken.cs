using System.Text.RegularExpressions;

namespace FabricRag.Contracts.Stages.Filters;

internal enum TokenKind
{
    /// <summary>A key, a keyword, a number or a date.</summary>
    Word,
    QuotedKey,
    QuotedText,
    Symbol,
    End,
}

/// <summary>A piece of a <c>where</c> expression.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Written">Its characters, with any quotes.</param>
/// <param name="Position">Where it starts, counting from 1.</param>
internal readonly partial record struct WhereToken(TokenKind Kind, string Written, int Position)
{
    private const int LongestShown = 40;

    /// <summary>Without its quotes, and with a doubled quote as one.</summary>
    public string Value => Kind switch
    {
        TokenKind.QuotedText => Written[1..^1].Replace("''", "'", StringComparison.Ordinal),
        TokenKind.QuotedKey => Written[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal),
        _ => Written,
    };

    /// <summary>As a message names it.</summary>
    public string Shown => Kind switch
    {
        TokenKind.End => "the end",
        _ when Written.Length > LongestShown => $"{string.Concat(Written.EnumerateRunes().Take(LongestShown))}…",
        TokenKind.QuotedText or TokenKind.QuotedKey => Written,
        _ => $"'{Written}'",
    };

    /// <summary>The last token is always the end.</summary>
    public static List<WhereToken> Split(string where)
    {
        List<WhereToken> tokens = [];
        foreach (Match match in Pattern().Matches(where))
        {
            var kind = Enum.GetValues<TokenKind>().First(kind => match.Groups[kind.ToString()].Success);
            WhereToken token = new(kind, match.Value, match.Index + 1);
            if (token.Is("'") || token.Is("\""))
            {
                var quote = token.Written;
                throw token.Fault($"this quote is never closed. Inside quotes, write {quote} as {quote}{quote}");
            }

            tokens.Add(token);
        }

        tokens.Add(new(TokenKind.End, "", where.Length + 1));
        return tokens;
    }

    public bool Is(string keyword) => Written.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public FormatException Fault(string problem) => new($"The filter is not valid at character {Position}: {problem}.");

    [GeneratedRegex(
        """
          (?<QuotedText> ' (?> [^']+ | '' )* ' )
        | (?<QuotedKey> " (?> [^"]+ | "" )* " )
        | (?<Word> [-+.:\w]+ )
        | (?<Symbol> [=!<>&|]+ | [\uD800-\uDBFF][\uDC00-\uDFFF] | \S )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
