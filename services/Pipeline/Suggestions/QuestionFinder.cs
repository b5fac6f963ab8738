using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Conversations;
using FabricRag.ServiceDefaults.Calls;
using Grpc.Core;

namespace FabricRag.Pipeline.Suggestions;

/// <summary>One caller's view of a collection.</summary>
internal sealed record Asker(string Collection, Viewer Viewer, Metadata Credentials);

/// <summary>A question that Ask has answered from this document.</summary>
internal sealed record Suggestion(string Document, CandidateQuestion Candidate);

/// <summary>Makes questions from some documents, and keeps those that Ask answers with the words they were made from.</summary>
internal sealed class QuestionFinder(Stage<IndexerService.IndexerServiceClient> indexer, AskRelay relay)
{
    private const int ChunksOfDocument = 60;
    private const int ChecksForEach = 6;

    /// <summary>Gives the earlier suggestions that still hold, then new ones, up to a count.</summary>
    public async Task<List<Suggestion>> FindAsync(
        Asker asker, List<string> documents, List<Suggestion> earlier, int count, CancellationToken cancellationToken)
    {
        List<Suggestion> found = [];
        foreach (var suggestion in earlier)
        {
            if (await IsAnsweredAsync(asker, suggestion, cancellationToken))
            {
                found.Add(suggestion);
            }
        }

        List<Suggestion> untried = [];
        foreach (var document in found.Count < count ? documents : [])
        {
            var candidates = QuestionMaker.CandidatesOf(await ReadAsync(asker, document, cancellationToken));
            untried.AddRange(candidates.Select(candidate => new Suggestion(document, candidate)));
        }

        List<Suggestion> failed = [];
        while (found.Count < count && failed.Count < count * ChecksForEach)
        {
            untried.RemoveAll(next => found.Concat(failed).Any(tried => tried.Candidate.Question == next.Candidate.Question));
            untried.RemoveAll(next => found.Exists(kept => kept.Candidate.Evidence == next.Candidate.Evidence));
            if (untried.MinBy(next => Staleness(next, found, failed)) is not { } best)
            {
                break;
            }

            (await IsAnsweredAsync(asker, best, cancellationToken) ? found : failed).Add(best);
        }

        return found;
    }

    /// <summary>Lower is tried sooner: a real question, from another document and of another form than those before.</summary>
    private static (bool IsTopic, int Repeats, QuestionForm Form) Staleness(
        Suggestion next, List<Suggestion> found, List<Suggestion> failed)
    {
        var form = next.Candidate.Form;
        int Likeness(Suggestion other) => (other.Document == next.Document ? 1 : 0) + (other.Candidate.Form == form ? 1 : 0);
        return (form == QuestionForm.Topic, (3 * found.Sum(Likeness)) + failed.Sum(Likeness), form);
    }

    private async Task<bool> IsAnsweredAsync(Asker asker, Suggestion suggestion, CancellationToken cancellationToken)
    {
        var (document, candidate) = suggestion;
        var request = new AskRequest { Collection = asker.Collection, Question = candidate.Question, QuoteOnly = true };
        var answer = await relay.AskAsync(request, asker.Credentials, _ => Task.CompletedTask, cancellationToken);
        var quotes = answer.Citations.Where(citation => citation.Document == document).Select(citation => citation.Quote);
        return answer is { Answered: true, Doubtful: false }
            && Inputs.OneLine(string.Join(' ', quotes)).Contains(candidate.Evidence, StringComparison.Ordinal);
    }

    private Task<List<Chunk>> ReadAsync(Asker asker, string document, CancellationToken cancellationToken)
    {
        var request = new ScanRequest
        {
            Collection = asker.Collection,
            Filter = new() { Documents = { document } },
            Viewer = asker.Viewer,
        };
        return indexer.CallAsync(CallKind.Interactive, async (client, options) =>
        {
            using var call = client.Scan(request, options);
            return await call.ResponseStream.ReadAllAsync()
                .SelectMany(response => response.Chunks)
                .Select(indexed => indexed.Chunk)
                .Take(ChunksOfDocument)
                .ToListAsync();
        }, cancellationToken);
    }
}
