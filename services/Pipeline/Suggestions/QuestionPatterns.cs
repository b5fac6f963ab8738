using System.Text.RegularExpressions;

namespace FabricRag.Pipeline.Suggestions;

/// <summary>Turns a sentence into the question that it answers.</summary>
internal static class QuestionPatterns
{
    // A few plain words. A sentence whose subject is longer seldom gives a question that stands by itself.
    private const string Word = @"[\p{L}\d][\p{L}\d'’-]*";
    private const string Subject = $@"(?<subject>\p{{Lu}}[\p{{L}}\d'’-]*(\ {Word}){{0,5}}?)(\ \([^()]{{1,40}}\))?";
    private const string Clause = $@"(?<clause>{Word}(\ {Word}){{2,9}}?)";
    private const string Number = @"(\d[\d,.]*|an?|one|two|three|four|five|six|seven|eight|nine|ten|twelve|thirty)";
    private const string Period = $@"((up\ to|about|at\ least)\ )?{Number}\ ((working|business)\ )?(minute|hour|day|week|month|year)s?\b";
    private const string Money = @"((only|just|about)\ )?([$€£]\ ?\d|\d[\d,.]*\ (dollars|euros|pounds|EUR|USD|GBP))";
    private const string Participle = @"(?<verb>[a-z]{2,}ed|kept|held|built|born|paid|written|sold|made|won)";
    private const string Statement = @"(you|we|the|your|our|an?|it|they|there|this|that|then|all|any|no|\p{Lu}\w*|\w+[^s]s)\b";
    private const string Advice = $@"(you\ (should|must|need|can)\b|(?!{Statement})[a-z])";

    private static readonly (string Language, QuestionForm Form, Regex Sentence, string Question)[] All =
    [
        Rule("en", QuestionForm.Procedure, $@"(To|In\ order\ to)\ (?!(be|the|a|an|date|avoid|ensure|help)\b){Clause}(:|,\ {Advice})",
            "How do I {clause}?"),
        Rule("en", QuestionForm.Procedure, $@"You\ can\ (?!(also|be|always|then)\b){Clause}\ (by\ [a-z]+ing|through|using|via)\b",
            "How can I {clause}?"),
        Rule("en", QuestionForm.Amount, $@"{Subject}\ costs\ {Money}", "How much does {subject} cost?"),
        Rule("en", QuestionForm.Amount, $@"{Subject}\ cost\ {Money}", "How much do {subject} cost?"),
        Rule("en", QuestionForm.Amount, $@"{Subject}\ (?<be>is|are)\ {Money}", "How much {be} {subject}?"),
        Rule("en", QuestionForm.Amount, $@"{Subject}\ (?<be>is|are)\ ({Participle}|(?<verb>valid))\ ((at|in|on)(\ {Word}){{1,5}}\ )?for\ {Period}",
            "How long {be} {subject} {verb}?"),
        Rule("en", QuestionForm.Amount, $@"{Subject}\ (?<verb>last|take)s\ (for\ )?{Period}", "How long does {subject} {verb}?"),
        Rule("en", QuestionForm.Amount, @"There\ are\ \d[\d,]*\ (?<clause>([a-z]+\ )?[a-z]+s)\b", "How many {clause} are there?"),
        Rule("en", QuestionForm.Condition, $@"If\ (?=(you|your|the|an?|someone)\b){Clause},\ {Advice}", "What should I do if {clause}?"),
        Rule("en", QuestionForm.Condition, $@"If\ (?=(you|your|the|an?|someone)\b){Clause},\ {Statement}", "What happens if {clause}?"),
        Rule("en", QuestionForm.Fact, $@"{Subject}\ (?<be>was|were)\ {Participle}\ (in|on)\ (\w+,?\ ){{0,2}}(1\d|20)\d\d\b",
            "When {be} {subject} {verb}?"),
        Rule("en", QuestionForm.Fact, $@"{Subject}\ (?<be>is|are)\ (?<verb>located|based|headquartered|stored)\ (in|at|on)\ ",
            "Where {be} {subject} {verb}?"),
        Rule("en", QuestionForm.Fact, $@"{Subject}\ (?<be>is|are)\ (?<verb>responsible|used)\ for\ ",
            "What {be} {subject} {verb} for?"),
        Rule("en", QuestionForm.Fact, $@"(?=The\ [a-z]){Subject}\ is\ (\+\d|\p{{Lu}})", "What is {subject}?"),
        Rule("en", QuestionForm.Definition, $@"(?=[^(]+\([^)]*\bborn\b)(?<subject>{Word}(\ {Word}){{1,4}})\ \([^)]+\)\ is\ an?\ ",
            "Who is {subject}?"),
        Rule("en", QuestionForm.Definition, $@"(?!\w+ing\ |(\w+\ )+and\ ){Subject}\ (is\ (an?|the|defined\ as)|refers\ to)\ ", "What is {subject}?"),
        Rule("en", QuestionForm.Contents, $@"{Subject}\ (?<verb>include|cover|offer|provide|require|contain)s\ ",
            "What does {subject} {verb}?"),
        Rule("es", QuestionForm.Definition, $@"{Subject}\ es\ una?\ ", "¿Qué es {subject}?"),
        Rule("es", QuestionForm.Amount, $@"{Subject}\ (?<verb>cuestan?)\ \d", "¿Cuánto {verb} {subject}?"),
        Rule("pt", QuestionForm.Definition, $@"{Subject}\ é\ uma?\ ", "O que é {subject}?"),
        Rule("fr", QuestionForm.Definition, $@"{Subject}\ est\ une?\ ", "{subject}, qu'est-ce que c'est ?"),
        Rule("fr", QuestionForm.Amount, $@"{Subject}\ (?<verb>coûte(nt)?)\ \d", "Combien {verb} {subject} ?"),
        Rule("it", QuestionForm.Definition, $@"{Subject}\ è\ un[oa]?\ ", "Che cos'è {subject}?"),
        Rule("de", QuestionForm.Definition, $@"{Subject}\ ist\ eine?\ ", "Was ist {subject}?"),
        Rule("de", QuestionForm.Amount, $@"{Subject}\ (?<verb>koste[tn])\ \d", "Was {verb} {subject}?"),
        Rule("nl", QuestionForm.Definition, $@"{Subject}\ is\ een\ ", "Wat is {subject}?"),
        Rule("zh", QuestionForm.Definition, @"(?![这那它他她其该此我你])(?<subject>[\p{L}-[的也都还就但而]]{2,10})\ ?([（(][^()（）]{1,40}[)）])?\ ?是(指|一[种个])",
            "{subject}是什么？"),
        Rule("ja", QuestionForm.Definition, @"(?![こそあ][れの])(?<subject>\p{L}{2,15}?)とは、", "{subject}とは何ですか？"),
    ];

    // Words that lean on an earlier sentence, or that show the supposed subject to be more than one.
    private static readonly HashSet<string> Leaning = new(
        """
        this that these those it its it's they them their he she his her him we us our such there here other others another same
        also each both either some any all most many one former latter following above below so then thus however
        which who what when where while why how if whether because although though as but not only further additional
        este esta esto estos estas ese esa eso su sus él ella otro otra que se también no isso isto ele ela seu sua
        ce cet cette ces ceci cela il elle ses qui questo questa esso dies diese dieser dieses es er sie dit dat deze
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase);

    private static readonly HashSet<string> NoSubject = new(
        """
        i you is are was were be been has have had can may must will should would do does in on at by with from
        to for after before during since under today now often usually generally currently still always
        en por para con desde ahora hoy im am bei mit dans pour
        """.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries),
        StringComparer.OrdinalIgnoreCase);

    private static readonly (Regex Reader, string Asker)[] Persons =
    [
        (Pattern(@"\byou\ are\b"), "I am"),
        (Pattern(@"\byou\ were\b"), "I was"),
        (Pattern(@"\byou['’]re\b"), "I'm"),
        (Pattern(@"(?<=\b(to|for|with|from|by|of|about)\ )you\b|\byou$"), "me"),
        (Pattern(@"\byourself\b"), "myself"),
        (Pattern(@"\b[Yy]our\b"), "my"),
        (Pattern(@"\byou\b"), "I"),
    ];

    /// <param name="sentence">A whole sentence, with single spaces.</param>
    /// <param name="language">The document's language. Empty tries all.</param>
    /// <param name="startsCommonly">Whether a subject starts with a word that is no name.</param>
    public static CandidateQuestion? QuestionFor(string sentence, string language, Func<string, bool> startsCommonly)
    {
        foreach (var rule in All.Where(rule => language.Length == 0 || rule.Language == language))
        {
            var match = rule.Sentence.Match(sentence);
            var (subject, clause) = (match.Groups["subject"].Value, match.Groups["clause"].Value);
            if (!match.Success || Leans($"{subject} {clause}") || !IsSubject(subject))
            {
                continue;
            }

            if (subject.Length > 0 && startsCommonly(subject) && !rule.Question.StartsWith('{'))
            {
                subject = char.ToLowerInvariant(subject[0]) + subject[1..];
            }

            var question = rule.Question
                .Replace("{subject}", subject, StringComparison.Ordinal)
                .Replace("{clause}", clause, StringComparison.Ordinal)
                .Replace("{be}", match.Groups["be"].Value, StringComparison.Ordinal)
                .Replace("{verb}", match.Groups["verb"].Value, StringComparison.Ordinal);
            return new(InFirstPerson(question), rule.Form, match.Value);
        }

        return null;
    }

    public static string InFirstPerson(string text) =>
        Persons.Aggregate(text, (changed, person) => person.Reader.Replace(changed, person.Asker));

    public static bool Leans(string text) => text.TrimEnd('?').Split(' ').Any(Leaning.Contains);

    private static bool IsSubject(string subject)
    {
        // An article with a capital starts a sentence, so what stands before it is a label.
        var words = subject.Split(' ');
        return !words.Any(NoSubject.Contains) && !words.Skip(1).Any(word => word is "The" or "An");
    }

    private static (string, QuestionForm, Regex, string) Rule(
        string language, QuestionForm form, string sentence, string question) =>
        (language, form, Pattern($"^{sentence}"), question);

    private static Regex Pattern(string pattern) => new(pattern, RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant);
}
