using FabricRag.Indexer.Embedded.Reading;
using Lucene.Net.Util.Automaton;

namespace FabricRag.Indexer.Embedded.Keywords;

/// <summary>Finds the word that a typing slip was meant to be.</summary>
internal static class Spelling
{
    // A shorter word has too many real neighbours, and one with a digit is a code in which every character counts.
    private const int ShortestTerm = 5;
    private const int LongestTerm = 30;

    public static bool MayBeSlip(string term) => term.Length is >= ShortestTerm and <= LongestTerm && term.All(char.IsLetter);

    /// <summary>The commonest term that has the same first letter and is one insertion, deletion, change or swap away.</summary>
    public static string? Correct(Corpus corpus, LanguageField language, string term)
    {
        var rest = new LevenshteinAutomata(term[1..], withTranspositions: true).ToAutomaton(1);
        var near = new CompiledAutomaton(BasicOperations.Concatenate(BasicAutomata.MakeChar(term[0]), rest), finite: true, simplify: false);
        Dictionary<string, long> found = [];
        foreach (var segment in corpus.Segments)
        {
            for (var terms = segment.Reader.GetTerms(language.Name)?.Intersect(near, startTerm: null); terms?.MoveNext() == true;)
            {
                var text = terms.Term.Utf8ToString();
                found[text] = found.GetValueOrDefault(text) + terms.DocFreq;
            }
        }

        return found.OrderByDescending(item => item.Value).ThenBy(item => item.Key, StringComparer.Ordinal).FirstOrDefault().Key;
    }
}
