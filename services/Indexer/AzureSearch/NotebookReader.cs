using System.Globalization;
using System.Runtime.CompilerServices;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>Reads an index that the Fabric notebooks made. An id there is a file's name, with '_' for unsafe characters, and then the chunk's number.</summary>
internal sealed class NotebookReader(SearchService service)
{
    private static readonly string[] Content = [Schema.Content];

    // No id is empty.
    private static readonly string Nothing = Filters.Compare(Schema.Id, "eq", "");

    public async Task<FindResponse> FindAsync(NotebookSettings notebook, FindRequest request, CancellationToken cancellationToken)
    {
        if (!request.Vector.IsEmpty && request.Model.Name != notebook.Model)
        {
            throw DomainErrors.FailedPrecondition(
                $"Collection '{request.Collection}' is the notebooks' index '{notebook.Index}', made with {notebook.Model}, but the embedding model is {request.Model.Name}. " +
                $"Point ConnectionStrings:embeddings at that model, or correct FabricRag:AzureSearch:Notebooks:{request.Collection}:Model.");
        }

        var found = await new ChunkSearch(request, Content, Content, Rerank: false).RunAsync(service.Open(notebook.Index), Filter(request.Filter, request.Condition), cancellationToken);
        var candidates = found.Select(hit => new Candidate(hit.Candidate) { Document = DocumentOf(hit.Entry), Chunk = ToChunk(hit.Entry) });
        return new() { Candidates = { candidates.Where(candidate => IsWanted(candidate.Document, request.Filter)) } };
    }

    public async IAsyncEnumerable<ScanResponse> ScanAsync(NotebookSettings notebook, ScanRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        // One document's ids need not lie together in the index's order, so nothing can be sent before all is read.
        var entries = service.Open(notebook.Index).ListAsync(Filter(request.Filter, request.Condition), request.WithVectors ? [Schema.Content, Schema.ContentVector] : Content, cancellationToken);
        await foreach (var document in entries.GroupBy(DocumentOf).Where(document => IsWanted(document.Key, request.Filter)))
        {
            foreach (var message in ChunkEntries.ToScan(document.Key, document, ToChunk))
            {
                yield return message;
            }
        }
    }

    /// <summary>What is wrong with the index, if anything.</summary>
    public async Task<string?> FindFaultAsync(NotebookSettings notebook, CancellationToken cancellationToken) => await service.GetAsync(notebook.Index, cancellationToken) switch
    {
        null => $"There is no index '{notebook.Index}'.",
        var index when new[] { Schema.Id, Schema.Content, Schema.ContentVector }.Except(index.Fields.Select(field => field.Name)).ToList() is [_, ..] missing =>
            $"The index '{notebook.Index}' lacks the fields {string.Join(", ", missing)}.",
        _ => null,
    };

    private static string? Filter(SearchFilter? filter, Condition? condition) => filter switch
    {
        // No chunk has a tag, a field, metadata or a folder.
        _ when condition is not null && !HoldsWithNoAttributes(condition) => Nothing,
        { Tags.Count: > 0 } or { Fields.Count: > 0 } or { Folders.Count: > 0, Documents.Count: 0 } => Nothing,

        // ':' is the character after '9'.
        { Documents: [_, ..] names } => $"({string.Join(" or ", names.Select(name => $"({Filters.Compare(Schema.Id, "ge", name)} and {Filters.Compare(Schema.Id, "lt", $"{name}:")})"))})",
        _ => null,
    };

    private static bool HoldsWithNoAttributes(Condition condition) => condition.Kind switch
    {
        Condition.Types.Kind.All => condition.Parts.All(HoldsWithNoAttributes),
        Condition.Types.Kind.Any => condition.Parts.Any(HoldsWithNoAttributes),
        Condition.Types.Kind.None => !condition.Parts.Any(HoldsWithNoAttributes),
        _ => false,
    };

    private static bool IsWanted(string document, SearchFilter? filter) => filter?.Documents is not [_, ..] names || names.Contains(document);

    private static string DocumentOf(Entry entry) => entry.Id.AsSpan().TrimEnd("0123456789") is [_, ..] name ? name.ToString() : entry.Id;

    private static Chunk ToChunk(Entry entry) => new()
    {
        Ordinal = int.TryParse(entry.Id.AsSpan(DocumentOf(entry).Length), CultureInfo.InvariantCulture, out var ordinal) ? ordinal : 0,
        Text = entry.Content ?? "",
        Parts = { new ChunkPart { Kind = BlockKind.Paragraph, Length = entry.Content?.Length ?? 0 } },
    };
}
