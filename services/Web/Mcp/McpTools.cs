using System.ComponentModel;
using FabricRag.Client;
using FabricRag.Contracts;
using FabricRag.Web.Rest;
using FabricRag.Web.Rest.Models;
using ModelContextProtocol.Server;

namespace FabricRag.Web.Mcp;

/// <summary>What an agent can do over MCP. Nothing here changes a collection.</summary>
[McpServerToolType]
internal sealed class McpTools(FabricRagClient client)
{
    private const string CollectionHelp = "A name from list_collections.";
    private const string FirstCollectionHelp = $"{CollectionHelp} With neither this nor collections, it is '{CollectionName.Default}'.";
    private const string CollectionsHelp = "Several collections to look in together. Each hit and citation names its own.";
    private const string FoldersHelp = "Look only in these folders, such as hr/policies, and in any documents that are named.";
    private const string DocumentsHelp = "Look only in the documents with these names.";
    private const string TagsHelp = "Look only in documents that have all of these tags.";

    [McpServerTool(Name = "search", Title = "Search documents", ReadOnly = true, OpenWorld = false, UseStructuredContent = true)]
    [Description("Finds the passages that fit a query best, each with its document and page.")]
    public Task<SearchResultJson> SearchAsync(
        [Description("Plain words or a question.")] string query,
        [Description(FirstCollectionHelp)] string? collection = null,
        [Description("How many passages to return.")] int top = 5,
        [Description("hybrid weighs words and meaning, keyword words alone, vector meaning alone.")] SearchMode mode = SearchMode.Hybrid,
        [Description(DocumentsHelp)] string[]? documents = null,
        [Description(TagsHelp)] string[]? tags = null,
        [Description(FoldersHelp)] string[]? folders = null,
        [Description(FilterJson.WhereHelp)] string? where = null,
        [Description(CollectionsHelp)] string[]? collections = null,
        CancellationToken cancellationToken = default) =>
        QueryRoutes.SearchAsync(
            client,
            First(collection, collections),
            new(query, top, mode, new(documents, tags, Folders: folders, Where: where), Collections: collections),
            cancellationToken);

    [McpServerTool(Name = "ask", Title = "Ask the documents", ReadOnly = true, OpenWorld = false, UseStructuredContent = true)]
    [Description(
        "Answers a question from the documents, with exact quotes and pages. When they do not say, answered is false. "
        + "Check a doubtful answer, or a statement that is not verified, before you rely on it.")]
    public Task<AnswerJson> AskAsync(
        [Description("A question that stands on its own.")] string question,
        [Description(FirstCollectionHelp)] string? collection = null,
        [Description(DocumentsHelp)] string[]? documents = null,
        [Description(TagsHelp)] string[]? tags = null,
        [Description(FoldersHelp)] string[]? folders = null,
        [Description(FilterJson.WhereHelp)] string? where = null,
        [Description(CollectionsHelp)] string[]? collections = null,
        CancellationToken cancellationToken = default) =>
        QueryRoutes.AskAsync(
            client,
            First(collection, collections),
            new(question, Filter: new(documents, tags, Folders: folders, Where: where), Collections: collections),
            cancellationToken);

    [McpServerTool(Name = "read_page", Title = "Read a page", ReadOnly = true, OpenWorld = false, UseStructuredContent = true)]
    [Description("Reads one page of a document. Without a page it reads on from a chunk, which suits formats that have no pages.")]
    public Task<Reading> ReadPageAsync(
        [Description("The document's name, as a hit or a citation gives it.")] string document,
        [Description("Counts from 1.")] int? page = null,
        [Description("The chunk to start at: a hit's chunk, or the value of next in the call before.")] int start = 0,
        [Description(CollectionHelp)] string collection = CollectionName.Default,
        CancellationToken cancellationToken = default) =>
        Reading.ReadAsync(client, collection, document ?? "", page, start, cancellationToken);

    [McpServerTool(Name = "list_collections", Title = "List collections", ReadOnly = true, OpenWorld = false, UseStructuredContent = true)]
    [Description("Lists the collections, each a set of documents that are searched together.")]
    public Task<CollectionListJson> ListCollectionsAsync(CancellationToken cancellationToken = default) =>
        CollectionRoutes.ListAsync(client, cancellationToken);

    private static string First(string? collection, string[]? collections) =>
        collection ?? collections?.FirstOrDefault() ?? CollectionName.Default;
}
