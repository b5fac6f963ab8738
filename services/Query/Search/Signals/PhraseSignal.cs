using FabricRag.Contracts.Stages;

namespace FabricRag.Query.Search.Signals;

/// <summary>Words that stand side by side in the query and in the text, function words apart.</summary>
internal static class PhraseSignal
{
    // This reads whole texts, so it only settles the order among the leaders.
    private const int Leaders = 15;
    private const int MostListed = 4;

    public static void Add(List<Contender> contenders, QueryWords query, DocumentNames names, double weight)
    {
        var leaders = Contender.Order(contenders).Take(weight > 0 ? Leaders : 0);
        foreach (var document in leaders.GroupBy(contender => (contender.Document, contender.Chunk.Language)))
        {
            var (name, language) = document.Key;
            var words = query.In(language).FindAll(word => word.Idf > 0 && !names.Names(name, word));
            var asked = words.Zip(words.Skip(1)).DistinctBy(pair => (pair.First.Term, pair.Second.Term)).ToList();
            foreach (var contender in document.Where(_ => asked.Count > 0))
            {
                var terms = DocumentTerms.Of(contender.Chunk.KeywordText(), language);
                var shared = asked.FindAll(pair => terms.AsSpan().IndexOf([pair.First.Term, pair.Second.Term]) >= 0);
                if (shared.Count > 0)
                {
                    var listed = shared.OrderByDescending(Weight).Take(MostListed).Select(pair => Quote(query, pair));
                    var share = shared.Sum(Weight) / asked.Sum(Weight);
                    contender.Add("phrase", weight * share, () => $"has \"{string.Join("\", \"", listed)}\"");
                }
            }
        }
    }

    private static double Weight((QueryWord First, QueryWord Second) pair) => Math.Min(pair.First.Idf, pair.Second.Idf);

    private static string Quote(QueryWords query, (QueryWord First, QueryWord Second) pair) =>
        query.Text[Math.Min(pair.First.Start, pair.Second.Start)..Math.Max(pair.First.End, pair.Second.End)];
}
