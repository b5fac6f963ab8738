using FabricRag.Contracts.Stages;
using FabricRag.Text;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Scores the candidates of several indexes by BM25, as if they were one collection.</summary>
/// <remarks>The service weighs words in each index apart and does not tell how, so its own scores do not compare.</remarks>
internal static class PooledKeywords
{
    public static void Score(string text, IReadOnlyList<Candidate> candidates)
    {
        if (text.Length == 0 || candidates.Count == 0)
        {
            return;
        }

        var asked = candidates.Select(candidate => candidate.Chunk.Language).Distinct()
            .ToDictionary(language => language, language => TermsOf(text, language).ToHashSet());
        var texts = candidates.Select(candidate => Count(candidate, asked[candidate.Chunk.Language])).ToList();
        var holders = texts.SelectMany(counted => counted.Frequencies.Keys).CountBy(term => term).ToDictionary();
        var meanLength = texts.Average(counted => counted.Length);
        foreach (var (candidate, (length, frequencies)) in candidates.Zip(texts))
        {
            var damping = Bm25.K1 * (1 - Bm25.B + (Bm25.B * length / meanLength));
            candidate.KeywordScore = (float)frequencies.Sum(term =>
                Bm25.Idf(holders[term.Key], candidates.Count) * (Bm25.K1 + 1) * term.Value / (term.Value + damping));
        }
    }

    private static (int Length, Dictionary<string, int> Frequencies) Count(Candidate candidate, HashSet<string> asked)
    {
        var terms = TermsOf(candidate.Chunk.KeywordText(), candidate.Chunk.Language);
        return (terms.Count, terms.Where(asked.Contains).CountBy(term => term).ToDictionary());
    }

    private static List<string> TermsOf(string text, string language) =>
        Analyzers.Terms(text, language).ConvertAll(term => term.Text);
}
