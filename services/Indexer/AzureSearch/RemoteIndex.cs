using System.Runtime.CompilerServices;
using Azure.Search.Documents;
using Azure.Search.Documents.Models;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>One index, for the length of one operation.</summary>
/// <param name="client">The index's client.</param>
/// <param name="requiredFields">Reads fail unless the index has these, such as the field that stands for a model.</param>
internal sealed class RemoteIndex(SearchClient client, params IEnumerable<string> requiredFields)
{
    public const int MaxResults = 1000;
    private const int MaxVectorResults = 200;

    // Asks the service to answer all of the operation's reads from one replica, so that they never go back in time.
    private readonly string _session = Guid.NewGuid().ToString("N");

    public SearchClient Client => client;

    public async Task<List<SearchResult<Entry>>> SearchAsync(string? text, SearchOptions options, IEnumerable<string> fields, CancellationToken cancellationToken)
    {
        options.SessionId = _session;
        foreach (var field in fields.Prepend(Schema.Id).Concat(requiredFields))
        {
            options.Select.Add(field);
        }

        var results = await client.SearchAsync<Entry>(text, options, cancellationToken);
        return await results.Value.GetResultsAsync().ToListAsync(cancellationToken);
    }

    /// <summary>Every entry that passes the filter, by id. It pages by id too: skipping stops at 100,000, and loses entries when others go.</summary>
    public async IAsyncEnumerable<Entry> ListAsync(string? filter, IReadOnlyList<string> fields, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var size = fields.Contains(Schema.ContentVector) ? MaxVectorResults : MaxResults;
        string? after = null;
        do
        {
            var page = await SearchAsync(null, new() { Filter = Filters.All(filter, after), OrderBy = { Schema.Id }, Size = size }, fields, cancellationToken);
            after = page.Count < size ? null : Filters.Compare(Schema.Id, "gt", page[^1].Document.Id);
            foreach (var result in page)
            {
                yield return result.Document;
            }
        }
        while (after is not null);
    }

    public async Task<long> CountAsync(string? filter, CancellationToken cancellationToken)
    {
        var results = await client.SearchAsync<Entry>(null, new() { Filter = filter, Size = 0, IncludeTotalCount = true, SessionId = _session }, cancellationToken);
        return results.Value.TotalCount ?? 0;
    }
}
