using FabricRag.Contracts.Stages;
using FabricRag.Indexer.Embedded.Reading;
using FabricRag.Text;

namespace FabricRag.Indexer.Embedded.Keywords;

/// <summary>A query's words as terms of each language in the collection, with their weights.</summary>
/// <remarks>
/// A word has one weight in all languages. Counted for each apart, "the" would be a rare word in the one Spanish document
/// of an English collection, and bring that document up for every English question.
/// </remarks>
internal sealed class KeywordQuery
{
    private const int MostCorrections = 3;

    // A day in another spelling must outweigh another day that has its three parts.
    private const double DateEmphasis = 3;

    // The shares of a word's weight for a compound that holds it, and for each of its own two parts.
    private const double CompoundTrust = 0.7;
    private const double PartTrust = 0.4;

    private readonly Corpus _corpus;
    private readonly List<QueryTerm> _terms = [];

    public KeywordQuery(Corpus corpus, string text, bool correctSpelling)
    {
        _corpus = corpus;
        ChunkCount = corpus.Languages.Sum(language => language.Chunks);
        var corrections = correctSpelling ? MostCorrections : 0;
        var tokens = corpus.Languages.ToDictionary(language => language, language => Analyze(language, text));
        var dates = corpus.Languages.SelectMany(language => Dates.Find(text, language.Code)).Select(date => (date.Start, date.End)).ToHashSet();
        foreach (var word in tokens.Values.SelectMany(list => list).GroupBy(token => (token.Start, token.End), token => token.Term).OrderBy(word => word.Key))
        {
            var (start, end) = word.Key;

            // A language that drops the word as too common is taken to have it everywhere.
            var chunks = tokens.Sum(language => language.Value.Exists(token => token.Start < end && token.End > start)
                ? word.Where(term => term.Language == language.Key).Select(term => term.Chunks).DefaultIfEmpty().Max()
                : language.Key.Chunks);
            Words.Add(new() { Start = start, Length = end - start, Chunks = chunks });
            var emphasis = dates.Contains(word.Key) ? DateEmphasis : 1;
            foreach (var term in word)
            {
                // A word that is said twice is not twice as wanted.
                term.Weight = (float)(emphasis * Bm25.Idf(chunks, ChunkCount));
            }

            var inCompounds = 0L;
            foreach (var term in word.Distinct().Where(term => Languages.JoinsCompounds(term.Language.Code)))
            {
                inCompounds += AddCompounds(term, text[start..end]);
            }

            if (chunks + inCompounds == 0 && word.MaxBy(term => term.Language.Chunks) is { } unknown && Spelling.MayBeSlip(unknown.Text) && corrections-- > 0)
            {
                Correct(unknown, Words[^1]);
            }
        }

        _terms.Sort((first, second) => first.Weight.CompareTo(second.Weight));
    }

    public List<WordCount> Words { get; } = [];

    public long ChunkCount { get; }

    /// <summary>A scorer for each language in which the segment holds one of the words.</summary>
    public IEnumerable<KeywordScorer> Scorers(Segment segment) =>
        _terms.Where(term => term.States.ContainsKey(segment)).GroupBy(term => term.Language, (language, terms) => new KeywordScorer(segment, language, [.. terms]));

    private List<(int Start, int End, QueryTerm Term)> Analyze(LanguageField language, string text)
    {
        var tokens = Analyzers.Terms(text, language.Code);
        var terms = tokens.Select(token => token.Text).Distinct().ToDictionary(term => term, term => new QueryTerm(language, term));
        QueryTerm.Locate(_corpus, language, terms.Values);
        _terms.AddRange(terms.Values);
        return tokens.ConvertAll(token => (token.Start, token.End, terms[token.Text]));
    }

    /// <summary>Also searches for the compounds that hold a word, and for its own parts. Gives how many chunks have any.</summary>
    private long AddCompounds(QueryTerm term, string word)
    {
        var compounds = AddTerms(term.Language, Compounds.Holding(_corpus, term.Language, term.Text));
        var chunks = compounds.Sum(compound => compound.Chunks);
        var idf = Bm25.Idf(Math.Min(term.Chunks + chunks, ChunkCount), ChunkCount);
        compounds.ForEach(compound => compound.Weight = (float)(CompoundTrust * idf));

        var parts = AddTerms(term.Language, Compounds.PartsOf(_corpus, term.Language, word));
        parts.ForEach(part => part.Weight = (float)(PartTrust * Bm25.Idf(part.Chunks, ChunkCount)));
        return chunks + parts.Sum(part => part.Chunks);
    }

    /// <summary>Adds those of these terms that the query does not have yet, with no weight.</summary>
    private List<QueryTerm> AddTerms(LanguageField language, IEnumerable<string> texts)
    {
        var known = _terms.Where(term => term.Language == language).Select(term => term.Text);
        List<QueryTerm> added = [.. texts.Except(known).Select(text => new QueryTerm(language, text))];
        QueryTerm.Locate(_corpus, language, added);
        _terms.AddRange(added);
        return added;
    }

    private void Correct(QueryTerm unknown, WordCount word)
    {
        if (Spelling.Correct(_corpus, unknown.Language, unknown.Text) is { } text && AddTerms(unknown.Language, [text]) is [var meant])
        {
            meant.Weight = (float)(Bm25.CorrectionTrust * Bm25.Idf(meant.Chunks, ChunkCount));
            (word.Correction, word.CorrectionChunks) = (text, meant.Chunks);
        }
    }
}
