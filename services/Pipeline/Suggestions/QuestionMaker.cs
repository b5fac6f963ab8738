using System.Text.RegularExpressions;
using FabricRag.Text;

namespace FabricRag.Pipeline.Suggestions;

/// <summary>Makes questions from a document's own sentences and headings, with no model.</summary>
internal static partial class QuestionMaker
{
    private const int LongestQuestion = 100;
    private const int LongestSentence = 400;
    private const int EvidenceLength = 30;

    /// <summary>In the order of the text.</summary>
    public static List<Candidate> CandidatesOf(List<Chunk> chunks)
    {
        // "Lost property" is written in lowercase inside a question, and "Northwind Standard" is not.
        var text = string.Join('\n', chunks.Select(chunk => chunk.Text));
        var lowercase = LowercaseWord().Matches(text).Select(word => word.Value).ToHashSet();
        var names = NameInSentence().Matches(text).Select(word => word.Value).ToHashSet();
        bool IsCommonWord(string word) => Article().IsMatch(word)
            || (!names.Contains(word) && lowercase.Contains(char.ToLowerInvariant(word[0]) + word[1..]));

        return
        [
            .. chunks.SelectMany(chunk => CandidatesOf(chunk, IsCommonWord))
                .Where(candidate => candidate.Question.Length <= LongestQuestion)
                .DistinctBy(candidate => candidate.Question, StringComparer.OrdinalIgnoreCase),
        ];
    }

    private static IEnumerable<Candidate> CandidatesOf(Chunk chunk, Func<string, bool> isCommonWord)
    {
        var sentences = SentencesOf(chunk).ToList();
        if (sentences.Count > 0 && chunk.Headings is [.., var last])
        {
            var heading = Numbering().Replace(Inputs.OneLine(last), "");
            if (IsQuestion(heading))
            {
                yield return new(heading, QuestionForm.Asked, Opening(sentences[0]));
            }
            else if (Topic().IsMatch(heading))
            {
                yield return new(heading, QuestionForm.Topic, Opening(sentences[0]));
            }
        }

        foreach (var (index, sentence) in sentences.Index())
        {
            var asked = Numbering().Replace(sentence, "");
            if (IsQuestion(asked) && index + 1 < sentences.Count && !IsQuestion(sentences[index + 1]))
            {
                yield return new(asked, QuestionForm.Asked, Opening(sentences[index + 1]));
            }
            else if (QuestionPatterns.QuestionFor(sentence, chunk.Language, isCommonWord) is { } candidate)
            {
                yield return candidate;
            }
        }
    }

    private static IEnumerable<string> SentencesOf(Chunk chunk) =>
        from part in chunk.Parts
        where part.Kind is BlockKind.Paragraph or BlockKind.ListItem
        let text = Inputs.OneLine(chunk.Text.Substring(part.Start, part.Length))
        from range in Sentences.Split(text, chunk.Language)
        let sentence = text[range].Trim().TrimStart('-', '•', ' ')
        where sentence.Length is > 0 and <= LongestSentence
        select sentence;

    // A question that says "you" is put to the reader, and not by them.
    private static bool IsQuestion(string text) =>
        Question().IsMatch(text) && !QuestionPatterns.Leans(QuestionWord().Replace(text, "")) && !Reader().IsMatch(text);

    private static string Opening(string sentence) => sentence[..Math.Min(sentence.Length, EvidenceLength)];

    [GeneratedRegex(@"(?<![\p{L}])\p{Ll}[\p{L}'’-]*")]
    private static partial Regex LowercaseWord();

    [GeneratedRegex(@"(?<=\p{Ll},? )\p{Lu}[\p{L}'’-]*")]
    private static partial Regex NameInSentence();

    [GeneratedRegex("^(The|An?|Your|El|La|Los|Las|Une?|Una|Le|Les|Der|Die|Das|Eine?|O|Uma?|Il|De|Het|Een)$")]
    private static partial Regex Article();

    [GeneratedRegex(@"^(Q\d*[:.]|\d+(\.\d+)*[.)]?)\s+")]
    private static partial Regex Numbering();

    [GeneratedRegex(@"^(¿?\p{Lu}\S*( \S+){3,} ?|[\p{Lo}\d ]{5,})[?？؟]$")]
    private static partial Regex Question();

    [GeneratedRegex(@"^\S+( (many|if))? ")]
    private static partial Regex QuestionWord();

    [GeneratedRegex(@"\byour?\b", RegexOptions.IgnoreCase)]
    private static partial Regex Reader();

    [GeneratedRegex(@"^(\p{L}[\p{L}'’-]*( [\p{L}'’&-]+){1,5}|\p{Lo}{3,20})$")]
    private static partial Regex Topic();
}
