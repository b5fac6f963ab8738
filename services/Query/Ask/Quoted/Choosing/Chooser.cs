using FabricRag.Query.Search;

namespace FabricRag.Query.Ask.Quoted.Choosing;

/// <summary>Finds the passages that may answer a question, and measures what speaks for each.</summary>
internal sealed class Chooser(ReaderSignals reader, MeaningSignals meaning)
{
    // Each passage that is compared by meaning costs an embedding, so only the best by each measure are.
    private const int BestByReader = 7;
    private const int BestByWords = 4;
    private const int BestForHostedModel = 16;

    /// <summary>The passages of the first hits that could be an answer at all, with the signals that come from words.</summary>
    public static List<Candidate> CandidatesIn(Question question, SearchResult found)
    {
        var (contents, siblings, polarity) = (new Contents(found.Hits), new Siblings(question), new Polarity(question));
        return
        [
            .. from source in SourceHit.AllIn(question, found)
               where source.Terms.Terms.Length > 0
               from candidate in WordSignals.CandidatesIn(source)
               where !contents.Lists(candidate) && !siblings.IsAboutAnother(candidate) && !polarity.Contradicts(candidate)
               where source.Terms.Contact?.IsIn(candidate.Text) ?? true
               where !question.IsFollowUp || IsAboutFollowUp(candidate)
               select candidate,
        ];
    }

    /// <summary>The best candidates, with all the signals that their language allows.</summary>
    public async Task<(Profile Profile, List<Candidate> Candidates)> MeasureAsync(
        Question question, SearchResult found, CancellationToken cancellationToken)
    {
        var candidates = CandidatesIn(question, found);
        var byWords = ByWords(candidates);
        if (byWords is not [var likeliest, ..])
        {
            return (Profile.Words, []);
        }

        var english = candidates.FindAll(IsEnglish);
        if (IsEnglish(likeliest) && await reader.TryAddAsync(question, english, cancellationToken))
        {
            var byReader = english.OrderByDescending(candidate => candidate.Evidence[Signal.Reader]);
            var shortlist = byReader.Take(BestByReader).Union(byWords.Where(IsEnglish).Take(BestByWords)).ToList();
            await meaning.AddEmbeddedAsync(question, shortlist, cancellationToken);
            return (Profile.Reader, shortlist);
        }

        if (found.Model is { } model && (IsEnglish(likeliest) || !model.EnglishOnly))
        {
            return (Profile.Meaning, await CompareAsync(found, byWords, cancellationToken));
        }

        return (Profile.Words, byWords);
    }

    /// <summary>The first of some candidates that are in order <see cref="ByWords"/>, compared with the question by the model that embedded it.</summary>
    public async Task<List<Candidate>> CompareAsync(SearchResult found, List<Candidate> byWords, CancellationToken cancellationToken)
    {
        var shortlist = byWords.Take(BestForHostedModel).ToList();
        await meaning.AddHostedAsync(found, shortlist, cancellationToken);
        return shortlist;
    }

    public static List<Candidate> ByWords(List<Candidate> candidates) =>
        [.. candidates.OrderByDescending(Weights.Fitted[Profile.Words].Score)];

    // A text that shows no language, such as a table, counts if the reader can at least spell it.
    private static bool IsEnglish(Candidate candidate) => candidate.Source.Language switch
    {
        "en" => true,
        "" => candidate.Text.Count(char.IsAsciiLetter) >= candidate.Text.Count(char.IsLetter) / 2.0,
        _ => false,
    };

    // The earlier question alone must not win a follow-up an answer.
    private static bool IsAboutFollowUp(Candidate candidate)
    {
        var (source, terms) = (candidate.Source, candidate.Source.Terms);
        var match = terms.Best(candidate.Match, source.ContextMatch, source.Match(source.LeadOf(candidate.Passage)));
        return !terms.IsOwn.Contains(true) || terms.IsOwn.Zip(match).Any(term => term.First && term.Second > 0);
    }
}
