using FabricRag.Text;

namespace FabricRag.Query.Ask.Quoted.Choosing;

/// <summary>The signals that come from the words which a passage shares with the question.</summary>
internal static class WordSignals
{
    /// <summary>Every passage of a source, with those signals.</summary>
    public static IEnumerable<Candidate> CandidatesIn(SourceHit source)
    {
        var terms = source.Terms;
        var inChunk = source.ChunkMatch;
        var inHeading = source.Match(source.Heading);
        var spread = terms.Terms.Select((_, term) => Math.Max(1, source.Matches.Sum(match => match[term]))).ToList();
        var missingName = inChunk.Zip(terms.IsName, (match, isName) => isName ? 1 - match : 0).DefaultIfEmpty().Max();
        foreach (var (index, passage) in source.Passages.Index())
        {
            var candidate = new Candidate(source, index);
            var inLead = source.Match(source.LeadOf(passage));
            var own = terms.Best(candidate.Match, source.ContextMatch, inLead);
            var words = source.WordsIn(passage.Place).Select(term => term.Text).ToList();
            var sharedPairs = words.Zip(words.Skip(1)).Distinct().Count(terms.Pairs.Contains);

            // One row of a table says nothing about the next.
            double[] Beside(int step) => passage.IsRow ? own : source.Matches.ElementAtOrDefault(index + step) ?? own;

            var evidence = candidate.Evidence;
            evidence[Signal.Own] = terms.Cover(own);
            evidence[Signal.Around] = terms.Cover(own, Beside(-1), Beside(1));
            evidence[Signal.Heading] = terms.Cover(inHeading, inLead);
            evidence[Signal.Chunk] = terms.Cover(inChunk);
            evidence[Signal.Distinct] = terms.Cover([.. candidate.Match.Zip(spread, (match, passages) => match / passages)]);
            evidence[Signal.Phrases] = sharedPairs / Math.Max(1.0, terms.Pairs.Count);
            evidence[Signal.MissingName] = missingName;
            evidence[Signal.Information] = Math.Log(1 + terms.Information);
            evidence[Signal.Unspaced] = terms.Terms.Any(term => Languages.IsUnspaced(term.Text[0])) ? 1 : 0;
            evidence[Signal.InSection] = source.Heading.Length > 0 ? 1 : 0;
            evidence[Signal.Length] = Math.Log(1 + source.Size(passage.Place));
            evidence[Signal.Rank] = Math.Log(1 + source.Rank);
            yield return candidate;
        }
    }
}
