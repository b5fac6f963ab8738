using FabricRag.Contracts;
using FabricRag.Query.Ask.Quoted;
using FabricRag.Query.Ask.Quoted.Choosing;
using FabricRag.ServiceDefaults.Access;
using Microsoft.Extensions.DependencyInjection;

namespace FabricRag.Training.Fitting;

/// <summary>Takes questions through Query's own search and measuring, as each profile would.</summary>
internal sealed class Trials(IServiceProvider query)
{
    private readonly QuotedAnswers _answers = query.GetRequiredService<QuotedAnswers>();
    private readonly Chooser _chooser = query.GetRequiredService<Chooser>();

    public async Task<TrialSet> RunAsync(Profile profile, QuestionSet questions)
    {
        List<Trial> trials = [];
        foreach (var labels in questions.Rows)
        {
            var request = new AskRequest { Collection = labels.Collection, Question = labels.Question, Filter = labels.Filter };
            var (question, found) = await _answers.SearchAsync(request, Caller.Owner, default);

            // For a hosted model in another language, the embedded one in English stands in.
            var candidates = Chooser.CandidatesIn(question, found);
            candidates = profile switch
            {
                Profile.Reader => (await _chooser.MeasureAsync(question, found, default)).Candidates,
                Profile.Meaning when candidates.Count > 0 => await _chooser.CompareAsync(found, Chooser.ByWords(candidates), default),
                _ => candidates,
            };
            trials.Add(new(labels, question, found.Hits, candidates));
        }

        return new(questions, trials);
    }
}
