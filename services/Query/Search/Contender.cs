using FabricRag.Contracts;
using FabricRag.Contracts.Stages;

namespace FabricRag.Query.Search;

/// <summary>A candidate on its way to being a hit. Its score is only ever the sum of its parts, so an explanation cannot disagree with it.</summary>
internal sealed class Contender(Candidate candidate)
{
    private readonly List<(string Signal, double Contribution, Func<FormattableString> Detail)> _parts = [];

    public Candidate Candidate => candidate;

    public string Document => candidate.Document;

    public Chunk Chunk => candidate.Chunk;

    public double Score { get; private set; }

    /// <summary>Best first. Ties go by name and position, so the order does not depend on how the index is laid out.</summary>
    public static IEnumerable<Contender> Order(IEnumerable<Contender> contenders, Func<Contender, double>? score = null) => contenders
        .OrderByDescending(score ?? (contender => contender.Score))
        .ThenBy(contender => contender.Document, StringComparer.Ordinal)
        .ThenBy(contender => contender.Chunk.Ordinal)
        .ThenBy(contender => contender.Candidate.OtherCollection, StringComparer.Ordinal);

    /// <summary>Adds a signal's share. The detail is worked out only for a hit that is to be explained.</summary>
    public void Add(string signal, double contribution, Func<FormattableString> detail)
    {
        Score += contribution;
        _parts.Add((signal, contribution, detail));
    }

    public double ShareOf(string signal) => _parts.Where(part => part.Signal == signal).Sum(part => part.Contribution);

    public Hit ToHit(string firstCollection, bool explain)
    {
        Hit hit = new()
        {
            Collection = candidate.OtherCollection.Length > 0 ? candidate.OtherCollection : firstCollection,
            Document = Document,
            Chunk = candidate.WholeChunk(),
            Score = Score,
            SourceUrl = candidate.SourceUrl,
            Metadata = { candidate.Metadata },
        };
        if (candidate.HasSimilarity)
        {
            hit.Distance = Math.Max(0, 1 - candidate.Similarity);
        }

        if (explain)
        {
            hit.Explanation.Add(_parts.Select(part =>
                new ScorePart { Signal = part.Signal, Contribution = part.Contribution, Detail = FormattableString.Invariant(part.Detail()) }));
        }

        return hit;
    }
}
