using System.Collections.Concurrent;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;
using FabricRag.Text;
using Grpc.Core;

namespace FabricRag.Query.Tests.Chat;

/// <summary>An index in memory that finds by shared words, and heeds filters and readers.</summary>
internal sealed class Shelf : IndexerService.IndexerServiceBase
{
    private readonly List<(Hit Hit, string? Reader)> _chunks = [];

    public ConcurrentQueue<FindRequest> Searches { get; } = new();

    public ConcurrentQueue<ScanRequest> Scans { get; } = new();

    public bool FailsScans { get; set; }

    /// <summary>A chunk with a part for each line. Lines with " | " are a table, whose first is its header.</summary>
    public static Hit Hit(string document, string text, string heading = "", int ordinal = 0)
    {
        var chunk = new Chunk { Ordinal = ordinal, Page = ordinal + 1, Text = text, Language = Languages.Detect(text) };
        chunk.Headings.Add(heading.Length > 0 ? [heading] : []);
        chunk.Context = string.Join(" > ", chunk.Headings.Prepend(Path.GetFileNameWithoutExtension(document)));
        var start = 0;
        foreach (var line in text.Split('\n'))
        {
            var isRow = line.Contains(" | ", StringComparison.Ordinal);
            var kind = isRow ? BlockKind.Table : BlockKind.Paragraph;
            chunk.Parts.Add(new ChunkPart { Kind = kind, Start = start, Length = line.Length, TableHeader = isRow && start == 0 });
            start += line.Length + 1;
        }

        return new() { Document = document, Chunk = chunk };
    }

    public void Add(
        string document, IEnumerable<(string Heading, string Text)> chunks, string? reader = null, string collection = "", string year = "")
    {
        foreach (var (ordinal, (heading, text)) in chunks.Index())
        {
            var hit = Hit(document, text, heading, ordinal);
            (hit.Collection, hit.Metadata["year"]) = (collection, year);
            _chunks.Add((hit, reader));
        }
    }

    public override Task<FindResponse> Find(FindRequest request, ServerCallContext context)
    {
        Searches.Enqueue(request);
        var asked = Analyzers.Terms(request.Text, "en").ConvertAll(term => term.Text);
        var candidates =
            from collection in request.OtherCollections.Prepend(request.Collection)
            from hit in Visible(collection, request.Filter, request.Condition, request.Viewer)
            let shared = Analyzers.Terms(hit.Chunk.KeywordText(), "en").Select(term => term.Text).Intersect(asked).Count()
            orderby shared descending
            select new Candidate
            {
                OtherCollection = collection == request.Collection ? "" : collection,
                Document = hit.Document,
                Chunk = hit.Chunk,
                Metadata = { hit.Metadata },
                KeywordScore = shared,
            };
        return Task.FromResult(new FindResponse { Candidates = { candidates.Take(request.Count) } });
    }

    public override async Task Scan(ScanRequest request, IServerStreamWriter<ScanResponse> responseStream, ServerCallContext context)
    {
        Scans.Enqueue(request);
        if (FailsScans)
        {
            throw DomainErrors.FailedPrecondition("The index is damaged.");
        }

        foreach (var document in Visible(request.Collection, request.Filter, request.Condition, request.Viewer).GroupBy(hit => hit.Document))
        {
            var chunks = document.Select(hit => new IndexedChunk { Chunk = hit.Chunk });
            await responseStream.WriteAsync(new() { Document = document.Key, Chunks = { chunks } });
        }
    }

    private static bool IsChosen(string document, SearchFilter? filter) =>
        filter is null or { Documents.Count: 0, Folders.Count: 0 }
        || filter.Documents.Contains(document)
        || Folders.Of(document).Any(filter.Folders.Contains);

    // A document with no collection is in every one. A condition is one comparison of the year.
    private IEnumerable<Hit> Visible(string collection, SearchFilter? filter, Condition? condition, Viewer viewer) =>
        from entry in _chunks
        where entry.Hit.Collection.Length == 0 || entry.Hit.Collection == collection
        where entry.Reader is null || viewer.Unrestricted || viewer.Principals.Contains(entry.Reader)
        where IsChosen(entry.Hit.Document, filter)
        where condition is null || AttributeValue.Of(entry.Hit.Metadata["year"]).Satisfies(condition.Comparison)
        select entry.Hit;
}
