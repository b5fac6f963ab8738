using System.Text.RegularExpressions;
using Azure;
using Azure.Core.Serialization;
using Azure.Search.Documents;
using Azure.Search.Documents.Indexes;
using Azure.Search.Documents.Indexes.Models;
using FabricRag.Contracts.Stages;
using FabricRag.ServiceDefaults.Connections;
using Microsoft.Extensions.Options;

namespace FabricRag.Indexer.AzureSearch;

/// <summary>The search service, in which each collection is an index.</summary>
internal sealed partial class SearchService
{
    private readonly SearchIndexClient _client;
    private readonly string _prefix;

    public SearchService(ServiceConnection connection, AzureClients azure, IOptions<AzureSearchSettings> settings)
    {
        var options = azure.Configure(new SearchClientOptions(SearchClientOptions.ServiceVersion.V2023_11_01) { Serializer = new JsonObjectSerializer(Entry.Json) });
        _client = connection.Key is { } key ? new(connection.Endpoint, new AzureKeyCredential(key), options) : new(connection.Endpoint, azure.Credential, options);
        _prefix = settings.Value.IndexPrefix;
        Connection = connection;
    }

    public static AzureService Description { get; } = new("Azure AI Search", "search", "the roles Search Service Contributor and Search Index Data Contributor");

    public ServiceConnection Connection { get; }

    /// <summary>The index that remembers dropped collections, whose own indexes are gone. No collection's can have this name.</summary>
    public string DropsIndexName => $"{_prefix}_drops";

    /// <summary>Whether a request may have failed because its index is absent, or lacks a field that it named.</summary>
    public static bool IsMisfit(Exception error) => error is RequestFailedException { Status: 400 or 404 };

    /// <summary>An index's name may not double a separator or end in one, as a collection's may. The '_' keeps digests apart from plain names.</summary>
    public string IndexName(string collection) => LegalName().IsMatch(collection) ? $"{_prefix}-{collection}" : $"{_prefix}_{Digest.Of(collection)}";

    public RemoteIndex Open(string indexName, EmbeddingModel? model = null) =>
        new(_client.GetSearchClient(indexName), model is null ? [] : [Schema.ModelField(model)]);

    /// <summary>Reads of it fail unless the index can take a model's chunks as they are written today.</summary>
    public RemoteIndex OpenForChunks(string indexName, EmbeddingModel model) =>
        new(_client.GetSearchClient(indexName), Schema.ModelField(model), Schema.FilterFormat);

    /// <summary>The names of this stack's indexes.</summary>
    public IAsyncEnumerable<string> ListAsync(CancellationToken cancellationToken) => _client.GetIndexNamesAsync(cancellationToken)
        .Where(name => name.StartsWith($"{_prefix}-", StringComparison.Ordinal) || name.StartsWith($"{_prefix}_", StringComparison.Ordinal));

    public async Task<SearchIndex?> GetAsync(string indexName, CancellationToken cancellationToken)
    {
        try
        {
            return await _client.GetIndexAsync(indexName, cancellationToken);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    /// <summary>A collection's index, if it has one. Throws when the index is not of this format, or not of the model that is given.</summary>
    public async Task<SearchIndex?> CheckAsync(string collection, EmbeddingModel? model, CancellationToken cancellationToken)
    {
        var index = await GetAsync(IndexName(collection), cancellationToken);
        if (index is not null && index.StoredFormat() is var format and not Schema.FormatVersion)
        {
            throw DomainErrors.FailedPrecondition(format is null
                ? $"The search index '{index.Name}' was not made by FabricRag. Use another collection, or set FabricRag:AzureSearch:IndexPrefix."
                : $"The search index '{index.Name}' has format version {format}, and this FabricRag reads version {Schema.FormatVersion}. Upgrade FabricRag.");
        }

        if (model is not null && index?.ModelField() is { } field && field != Schema.ModelField(model))
        {
            var entry = await Open(index.Name).ListAsync(Filters.Compare(Schema.Kind, "eq", Kinds.Model), [field], cancellationToken).FirstOrDefaultAsync(cancellationToken);
            throw DomainErrors.ModelMismatch(collection, entry?.Others[field].ToString() ?? $"another model ({index.Dimensions()} dimensions)", model.Identity());
        }

        return index;
    }

    /// <summary>Makes a collection's index, or adds the fields that it lacks. When several replicas race, one wins.</summary>
    public async Task EnsureAsync(string collection, EmbeddingModel? model, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            var index = await CheckAsync(collection, model, cancellationToken);
            if (Completed(index, collection, model) is not { } wanted)
            {
                return;
            }

            try
            {
                wanted.ETag = index?.ETag;
                await (index is null
                    ? _client.CreateIndexAsync(wanted, cancellationToken)
                    : _client.CreateOrUpdateIndexAsync(wanted, onlyIfUnchanged: true, cancellationToken: cancellationToken));
                return;
            }
            catch (RequestFailedException error) when (error.Status is 409 or 412)
            {
                if (attempt == 3)
                {
                    throw DomainErrors.Unavailable($"The search index of collection '{collection}' is being made or removed by another call.");
                }
            }
        }
    }

    public async Task EnsureDropsIndexAsync(CancellationToken cancellationToken)
    {
        try
        {
            if (await GetAsync(DropsIndexName, cancellationToken) is null)
            {
                await _client.CreateIndexAsync(Schema.Define(DropsIndexName, model: null), cancellationToken);
            }
        }
        catch (RequestFailedException error) when (error.Status == 409)
        {
            // Another replica has made it.
        }
    }

    public async Task DropAsync(string collection, CancellationToken cancellationToken)
    {
        if (await CheckAsync(collection, null, cancellationToken) is { } index)
        {
            await _client.DeleteIndexAsync(index.Name, cancellationToken);
        }
    }

    /// <summary>The definition that an index should have. Null when it has it.</summary>
    private SearchIndex? Completed(SearchIndex? index, string collection, EmbeddingModel? model)
    {
        if (index?.ModelField() is null)
        {
            return index is null || model is not null ? Schema.Define(IndexName(collection), model) : null;
        }

        if (index.HasFilterFields())
        {
            return null;
        }

        foreach (var field in Schema.FilterFields())
        {
            index.Fields.Add(field);
        }

        return index;
    }

    [GeneratedRegex(@"\A[a-z0-9]+([-_][a-z0-9]+)*\z")]
    private static partial Regex LegalName();
}
