using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Listing;
using FabricRag.ServiceDefaults.Access;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;

namespace FabricRag.Pipeline.Suggestions;

/// <summary>Suggests questions, and remembers them for all callers who see the same documents until those change.</summary>
internal sealed class QuestionSuggester(CatalogStore catalog, QuestionFinder finder) : IDisposable
{
    private const int DefaultCount = 4;
    private const int MostQuestions = 10;
    private const int SampledDocuments = 24;

    // From here on, a document's id is random.
    private const int RandomPart = 20;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = 1000 });
    private readonly Lock _gate = new();

    public async Task<IEnumerable<SuggestedQuestion>> SuggestAsync(
        SuggestQuestionsRequest request, Caller caller, Metadata credentials, CancellationToken cancellationToken)
    {
        var asker = new Asker(caller.Readable(request.Collection), caller.Viewer, credentials);
        var count = request.Count switch
        {
            0 => DefaultCount,
            > 0 and <= MostQuestions => request.Count,
            _ => throw DomainErrors.InvalidArgument("count", $"Ask for 1 to {MostQuestions} questions."),
        };

        var (audiences, stamp) = await catalog.ReadAsync(db => StampAsync(db, asker, cancellationToken));
        var memo = MemoOf(asker.Collection, audiences);
        await memo.Turn.WaitAsync(cancellationToken);
        try
        {
            if (memo.Stamp != stamp || memo.Count < count)
            {
                var (sample, kept) = await catalog.ReadAsync(
                    db => SampleAsync(db, asker, audiences, memo.Found, cancellationToken));
                memo.Found = await finder.FindAsync(asker, sample, kept, count, cancellationToken);
                (memo.Stamp, memo.Count) = (stamp, count);
            }

            return memo.Found.Take(count)
                .Select(found => new SuggestedQuestion { Question = found.Candidate.Question, Document = found.Document });
        }
        finally
        {
            memo.Turn.Release();
        }
    }

    public void Dispose() => _cache.Dispose();

    private static async Task<IQueryable<DocumentRecord>> AnsweringAsync(
        CatalogContext db, Asker asker, CancellationToken cancellationToken)
    {
        var documents = await db.VisibleDocumentsAsync(asker.Collection, asker.Viewer, cancellationToken);
        return documents.Where(document => document.Searchable && document.Status != DocumentStatus.Deleting);
    }

    /// <summary>Tells which documents the caller sees, and gives a value that changes when any of them does.</summary>
    private static async Task<(List<string> Audiences, (int, DateTime) Stamp)> StampAsync(
        CatalogContext db, Asker asker, CancellationToken cancellationToken)
    {
        if (!await db.Collections.AnyAsync(found => found.Name == asker.Collection && !found.Deleting, cancellationToken))
        {
            throw DomainErrors.NoSuchCollection(asker.Collection);
        }

        var groups = await (await AnsweringAsync(db, asker, cancellationToken))
            .GroupBy(document => document.Audience)
            .Select(group => new { group.Key, Count = group.Count(), Latest = group.Max(document => document.UpdatedAt) })
            .ToListAsync(cancellationToken);
        var audiences = groups.Select(group => group.Key).Order(StringComparer.Ordinal);
        var latest = groups.Select(group => group.Latest).DefaultIfEmpty().Max();
        return ([.. audiences], (groups.Sum(group => group.Count), latest));
    }

    /// <summary>Some documents at random, and those of the earlier suggestions whose document is still there.</summary>
    private static async Task<(List<string> Sample, List<Suggestion> Kept)> SampleAsync(
        CatalogContext db, Asker asker, List<string> audiences, List<Suggestion> earlier, CancellationToken cancellationToken)
    {
        // The caller may have come to see more since, which the others who share these suggestions must not.
        var documents = (await AnsweringAsync(db, asker, cancellationToken))
            .Where(document => EF.Parameter(audiences).Contains(document.Audience));
        var sample = await documents.OrderBy(document => document.Id.Substring(RandomPart))
            .Select(document => document.Name)
            .Take(SampledDocuments)
            .ToListAsync(cancellationToken);

        var names = earlier.ConvertAll(suggestion => suggestion.Document);
        var present = await documents.Select(document => document.Name)
            .Where(name => names.Contains(name))
            .ToListAsync(cancellationToken);
        return ([.. sample.Order(StringComparer.Ordinal)], earlier.FindAll(found => present.Contains(found.Document)));
    }

    private Memo MemoOf(string collection, List<string> audiences)
    {
        lock (_gate)
        {
            var options = new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromDays(7) };
            return _cache.GetOrCreate((collection, string.Join('\0', audiences)), _ => new Memo(), options)!;
        }
    }

    private sealed class Memo
    {
        /// <summary>Those who open a collection at the same time wait for one search.</summary>
        public SemaphoreSlim Turn { get; } = new(1);

        public (int Documents, DateTime Latest) Stamp { get; set; }

        /// <summary>How many questions were looked for.</summary>
        public int Count { get; set; }

        public List<Suggestion> Found { get; set; } = [];
    }
}
