using System.Text.RegularExpressions;

namespace FabricRag.Pipeline.Suggestions;

/// <summary>How a document writes its words, which tells "Lost property" from "Northwind Standard".</summary>
internal sealed partial class Vocabulary(string text)
{
    private readonly HashSet<string> _lowercase = [.. LowercaseWord().Matches(text).Select(word => word.Value)];
    private readonly HashSet<string> _names = [.. NameInSentence().Matches(text).Select(word => word.Value)];

    /// <summary>Whether a phrase has its capital only because it starts a sentence.</summary>
    public bool StartsCommonly(string phrase)
    {
        var words = phrase.Split(' ');
        if (Article().IsMatch(words[0]))
        {
            return true;
        }

        var isPlain = !_names.Contains(words[0]) && words[0].Skip(1).All(letter => char.IsLower(letter) || letter == '-');
        var goesOnInLowercase = words.Length > 1 && words.Skip(1).All(word => !word.Any(char.IsUpper));
        return isPlain && (goesOnInLowercase || _lowercase.Contains(words[0].ToLowerInvariant()));
    }

    /// <summary>A word of a heading, as a sentence would have it.</summary>
    public string InSentence(string word) =>
        Article().IsMatch(word) || _lowercase.Contains(word.ToLowerInvariant()) ? word.ToLowerInvariant() : word;

    /// <summary>The verb of an English word in "-ing", given without that ending. Null where its spelling is open.</summary>
    public string? VerbOf(string stem)
    {
        stem = stem.ToLowerInvariant();
        string[] spellings = stem[^1] == stem[^2] ? [stem, stem[..^1]] : [$"{stem}e", stem];
        return Array.Find(spellings, _lowercase.Contains) ?? (WholeVerb().IsMatch(stem) ? stem : null);
    }

    [GeneratedRegex(@"(?<!\p{L})\p{Ll}[\p{L}'’-]*")]
    private static partial Regex LowercaseWord();

    [GeneratedRegex(@"(?<=\p{Ll},? )\p{Lu}[\p{L}'’-]*")]
    private static partial Regex NameInSentence();

    [GeneratedRegex("^(The|An?|Your|El|La|Los|Las|Une?|Una|Le|Les|Der|Die|Das|Eine?|O|Uma?|Il|De|Het|Een)$")]
    private static partial Regex Article();

    // No verb drops an "e" after these.
    [GeneratedRegex("(ck|[rn][dkt]|rn|rm|[cpf]t|[cs]h|[aeo]w|[aeo]y|ss|ook)$")]
    private static partial Regex WholeVerb();
}
