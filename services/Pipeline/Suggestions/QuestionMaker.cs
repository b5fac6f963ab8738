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
    public static List<CandidateQuestion> CandidatesOf(List<Chunk> chunks)
    {
        var vocabulary = new Vocabulary(string.Join('\n', chunks.Select(chunk => chunk.Text)));
        return
        [
            .. chunks.SelectMany(chunk => CandidatesOf(chunk, vocabulary))
                .Where(candidate => candidate.Question.Length <= LongestQuestion)
                .DistinctBy(candidate => candidate.Question, StringComparer.OrdinalIgnoreCase),
        ];
    }

    private static IEnumerable<CandidateQuestion> CandidatesOf(Chunk chunk, Vocabulary vocabulary)
    {
        var sentences = SentencesOf(chunk).ToList();

        // A sentence such as "To unlock a bike:" only leads to the answer.
        string AnswerFrom(int index) =>
            Opening(sentences[sentences[index].EndsWith(':') && index + 1 < sentences.Count ? index + 1 : index]);

        if (sentences.Count > 0 && chunk.Headings is [.., var last] && FromHeading(last, vocabulary) is var (question, form))
        {
            yield return new(question, form, AnswerFrom(0));
        }

        foreach (var (index, sentence) in sentences.Index())
        {
            var asked = Numbering().Replace(sentence, "");
            if (IsQuestion(asked) && index + 1 < sentences.Count && !IsQuestion(sentences[index + 1]))
            {
                yield return new(asked, QuestionForm.Asked, AnswerFrom(index + 1));
            }
            else if (QuestionPatterns.QuestionFor(sentence, chunk.Language, vocabulary.StartsCommonly) is { } candidate)
            {
                yield return sentence.EndsWith(':') ? candidate with { Evidence = AnswerFrom(index) } : candidate;
            }
        }
    }

    private static (string Question, QuestionForm Form)? FromHeading(string text, Vocabulary vocabulary)
    {
        var heading = Numbering().Replace(Inputs.OneLine(text), "");
        if (IsQuestion(heading))
        {
            return (heading, QuestionForm.Asked);
        }

        var task = Activity().Match(heading);
        var verb = task.Groups["stem"].Success ? vocabulary.VerbOf(task.Groups["stem"].Value) : task.Groups["verb"].Value;
        if (verb is { Length: > 0 } && !QuestionPatterns.Leans(task.Groups["rest"].Value))
        {
            var words = task.Groups["rest"].Value.Split(' ').Select(vocabulary.InSentence);
            var question = $"How do I {verb.ToLowerInvariant()} {string.Join(' ', words)}?";
            return (QuestionPatterns.InFirstPerson(question), QuestionForm.Procedure);
        }

        return Topic().IsMatch(heading) ? (heading, QuestionForm.Topic) : null;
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

    // "Returning a bike" and "How to pay online", but not "Meeting rooms".
    [GeneratedRegex(
        @"^((?<stem>[a-z]{2,})ing (?=(an?|the|your) )|How to (?<verb>[a-z]+) )(?<rest>[\w'’-]+( [\w'’-]+){0,5})$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Activity();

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
