using FabricRag.Text;

namespace FabricRag.Query.Ask.Quoted.Quoting;

/// <summary>Finds where another document answers the same question differently, as two plans or two editions do.</summary>
internal static class Alternatives
{
    private const int MostDocuments = 3;

    // Of the best passage's chance.
    private const double LeastShare = 0.15;

    // Of the two passages' terms together. Counterparts are worded alike, and a passage on something else is not.
    private const double LeastOverlap = 0.4;

    /// <summary>The best candidate, and its counterparts in other documents that say something else.</summary>
    public static List<Candidate> Among(List<Candidate> ranked, double minConfidence)
    {
        var best = ranked[0];
        List<Candidate> chosen = [best];
        foreach (var other in ranked.Where(other => other.Chance >= LeastShare * best.Chance && other.Confidence >= minConfidence))
        {
            var isNew = chosen.TrueForAll(known => !known.Source.Hit.SharesDocumentWith(other.Source.Hit) && Differs(known, other));
            if (isNew && chosen.Count < MostDocuments && !IsPassedOver(best, other))
            {
                chosen.Add(other);
            }
        }

        return chosen;
    }

    /// <summary>The likeliest of these rivals, if it comes near the best.</summary>
    public static Candidate? RunnerUp(Candidate best, IEnumerable<Candidate> rivals)
    {
        var near = rivals.Where(other => other.Chance >= LeastShare * best.Chance);

        // It is quoted with little around it, and so must itself have a word of the question.
        return near.FirstOrDefault(other => other.Match.Any(match => match > 0) && !IsPassedOver(best, other));
    }

    // Two documents that differ only in calling themselves by their own names say the same.
    private static bool Differs(Candidate one, Candidate other)
    {
        var names = Analyzers.Terms($"{one.Source.Name} {other.Source.Name}", one.Source.Language).Select(term => term.Text);
        HashSet<string> TermsOf(Candidate candidate) =>
            [.. candidate.Source.WordsIn(candidate.Passage.Place).Select(term => term.Text).Except(names)];

        var (first, second) = (TermsOf(one), TermsOf(other));
        var (shared, all) = (first.Count(second.Contains), first.Union(second).Count());
        var isSameTopic = one.Source.Heading.Length > 0 && one.Source.Heading == other.Source.Heading;
        return shared < all && (isSameTopic || shared >= LeastOverlap * all);
    }

    // The question has a word that the best passage or its context has and the other lacks, such as the plan's name.
    private static bool IsPassedOver(Candidate best, Candidate other)
    {
        if (best.Source.Terms != other.Source.Terms)
        {
            return true;
        }

        var (inBestName, inOtherName) = (best.Source.Match(best.Source.Name), other.Source.Match(other.Source.Name));
        var (inBest, inOther) = (best.Source.Match(best.TextInContext), other.Source.Match(other.TextInContext));
        var isName = best.Source.Terms.IsName;
        return Enumerable.Range(0, isName.Length).Any(term =>
            (inBestName[term] == 1 && inOtherName[term] < 1)
            || (isName[term] && inBest[term] == 1 && inOther[term] < 1 && inOtherName[term] < 1));
    }
}
