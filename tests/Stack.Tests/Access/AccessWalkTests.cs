using System.Text.RegularExpressions;
using Google.Protobuf;
using static Grpc.Core.StatusCode;

namespace FabricRag.Stack.Tests.Access;

/// <summary>
/// Calls every public RPC about a restricted document as four callers: nobody; a stranger, who has no role on its
/// collection; a reader on the document's list; and an outsider, a writer of the collection who is not on that list.
/// </summary>
public sealed partial class AccessWalkTests : IAsyncDisposable
{
    private const StatusCode Denied = PermissionDenied;
    private const string Collection = """{"collection": "hr"}""";
    private const string Document = """{"collection": "hr", "name": "classified.pdf"}""";
    private const string Source = """ "collection": "hr", "source": "classified" """;
    private const string Selection = """{"collection": "hr", "selection": {"filter": {"tags": ["classified"]}}}""";
    private const string Question = """{"collection": "hr", "question": "How do I unlock a bike?"}""";
    private const string Converse = $$"""{"ask": {{Question}} }""";
    private const string Conversation = """{"id": "$CONVERSATION"}""";
    private const string Feedback = """{"turnId": "$TURN", "feedback": {"rating": "RATING_UNHELPFUL"}, "notifiedCollections": ["hr"]}""";
    private const string Table = """{"header": {"collection": "hr", "name": "rows.csv", "column": "a"}, "data": "YQp4Cg=="}""";

    // In the order in which they are called, so what destroys comes last.
    private static readonly Case[] Cases =
    [
        new("Search", Denied, OK, OK, """{"collection": "hr", "query": "unlock a bike"}""") { Reveals = true },
        new("Ask", Denied, OK, OK, """{"collection": "hr", "question": "How do I unlock a bike?"}""") { Reveals = true },
        new("ListDocuments", Denied, OK, OK, Collection) { Reveals = true },
        new("Converse", Denied, OK, OK, Converse) { Reveals = true },
        new("Converse", Denied, OK, NotFound, $$"""{"conversationId": "$CONVERSATION", "ask": {{Question}} }""") { Reveals = true },
        new("GetConversationPolicy", OK, OK, OK, "{}"),
        new("ListConversations", OK, OK, OK, "{}") { Reveals = true },
        new("ReadConversation", NotFound, OK, NotFound, Conversation) { Reveals = true },
        new("RenameConversation", NotFound, OK, NotFound, """{"id": "$CONVERSATION", "title": "classified"}"""),
        new("SendFeedback", NotFound, OK, NotFound, Feedback),
        new("ListFeedback", Denied, Denied, OK, Collection) { OutsiderGets = "^{ }$" },
        new("ExportFeedback", Denied, Denied, OK, Collection) { OutsiderGets = "^$" },
        new("UpdateFeedback", Denied, Denied, NotFound, """{"collection": "hr", "id": "$FEEDBACK"}"""),
        new("DeleteFeedback", Denied, Denied, OK, """{"collection": "hr", "ids": ["$FEEDBACK"]}""") { OutsiderGets = "^{ }$" },
        new("ImportFeedback", Denied, Denied, OK, """{"collection": "hr", "entries": [$ENTRY]}""") { OutsiderGets = "^{ }$" },
        new("DeleteConversation", NotFound, OK, NotFound, Conversation),
        new("DeleteAllConversations", OK, OK, OK, "{}") { StrangerGets = "^{ }$", OutsiderGets = "\"deleted\": 1 " },
        new("GetOverview", Denied, OK, OK, Collection) { Reveals = true },
        new("SuggestQuestions", Denied, OK, OK, Collection) { Reveals = true },
        new("GetDocumentFacets", Denied, OK, OK, Collection) { Reveals = true },
        new("ListSkippedUploads", Denied, OK, OK, Collection) { Reveals = true },
        new("DismissSkippedUploads", Denied, Denied, OK, Collection) { OutsiderGets = "^{ }$" },
        new("UpdateDocuments", Denied, Denied, OK, Selection) { OutsiderGets = "^$" },
        new("DeleteDocuments", Denied, Denied, OK, Selection) { OutsiderGets = "^$" },
        new("CreateCollection", Denied, Denied, OK, """{"name": "hr"}""") { OutsiderGets = "\"documents\": \"1\"" },
        new("UpdateCollection", Denied, Denied, OK, """{"collection": "hr", "displayName": "People"}"""),
        new("PreviewTable", Denied, Denied, OK, """{"collection": "hr", "name": "rows.csv", "data": "YQp4Cg=="}"""),
        new("PreviewResult", NotFound, NotFound, NotFound, """{"jobId": "$TABLE"}"""),
        new("GetDocument", Denied, OK, NotFound, Document) { Reveals = true },
        new("DownloadOriginal", Denied, OK, NotFound, Document),
        new("ReadBlocks", Denied, OK, NotFound, Document) { Reveals = true },
        new("ReadChunks", Denied, OK, NotFound, Document) { Reveals = true },
        new("RenderPage", Denied, OK, NotFound, """{"collection": "hr", "name": "classified.pdf", "page": 1, "width": 100}"""),
        new("ReadPageText", Denied, OK, NotFound, """{"collection": "hr", "name": "classified.pdf", "page": 1}"""),
        new("FindUnchanged", Denied, Denied, OK, """{"collection": "hr", "files": [{"name": "classified.pdf", "sha256": "$SHA"}]}"""),
        new("Upload", Denied, Denied, OK, $$"""{"header": {{Document}}}""", """{"data": "eA=="}""", """{"end": {}}""") { OutsiderGets = "may not replace" },
        new("UpdateDocument", Denied, Denied, NotFound, """{"collection": "hr", "name": "classified.pdf", "readers": {}}"""),
        new("DeleteDocument", Denied, Denied, NotFound, Document),
        new("Extract", Denied, Denied, OK, """{"name": "a.txt"}""", """{"data": "eA=="}"""),
        new("ListJobs", Denied, OK, OK, Collection) { Reveals = true },
        new("WatchJobs", NotFound, OK, NotFound, """{"ids": ["$JOB"]}""") { Reveals = true },
        new("CancelJob", NotFound, Denied, NotFound, """{"id": "$JOB"}"""),
        new("RetryJob", NotFound, Denied, NotFound, """{"id": "$JOB"}"""),
        new("GetMap", Denied, OK, OK, Collection) { Reveals = true },
        new("RenderMap", Denied, OK, OK, $$"""{"map": {{Collection}}, "format": "MAP_FORMAT_JSON"}""") { Reveals = true },
        new("GetChatModel", Denied, Denied, FailedPrecondition, Collection),
        new("FindChatModels", Denied, Denied, Denied, "{}"),
        new("ConnectChatModel", Denied, Denied, Denied, "{}"),
        new("DisconnectChatModel", Denied, Denied, Denied, "{}"),
        new("GetInstructions", Denied, OK, OK, Collection),
        new("SetInstructions", Denied, Denied, OK, """{"collection": "hr", "text": "Be brief."}"""),
        new("Complete", Denied, Denied, FailedPrecondition, """{"collection": "hr", "prompts": ["x"]}"""),
        new("PromptTable", Denied, Denied, FailedPrecondition, Table),
        new("EmbedTable", Denied, Denied, OK, Table),
        new("DownloadResult", NotFound, NotFound, NotFound, """{"jobId": "$TABLE"}"""),
        new("DeleteResult", NotFound, NotFound, NotFound, """{"jobId": "$TABLE"}"""),
        new("ListSources", Denied, OK, OK, Collection) { OutsiderGets = "^(?!.*classified).*handbook" },
        new("ReadSourceState", Denied, Denied, OK, $$"""{ {{Source}}, "section": "files"}"""),
        new("WriteSourceState", Denied, Denied, FailedPrecondition, $$"""{ {{Source}}, "syncId": "$SYNC"}"""),
        new("FinishSync", Denied, Denied, FailedPrecondition, $$"""{ {{Source}}, "syncId": "$SYNC"}"""),
        new("DeleteSource", Denied, Denied, NotFound, $$"""{ {{Source}} }"""),
        new("StartSync", Denied, Denied, OK, $$"""{ {{Source}} }"""),
        new("Diagnose", Denied, Denied, Denied, "{}"),
        new("ListCollections", OK, OK, OK, "{}") { StrangerGets = "^{ }$", OutsiderGets = "\"documents\": \"1\"" },
        new("Reindex", Denied, Denied, OK, Collection) { OutsiderGets = """jobIds": \[ "[^"]+" \]""" },
        new("DeleteCollection", Denied, Denied, OK, Collection),
    ];

    private readonly TestStack _stack = new();
    private readonly Dictionary<string, string> _values = [];

    [Fact]
    public void Every_public_RPC_has_a_case() => Assert.Equal(PublicRpcs.All.Select(rpc => rpc.Name).Order(), Cases.Select(walk => walk.Rpc).Distinct().Order());

    [Fact]
    public async Task Each_caller_gets_what_their_role_and_the_documents_readers_allow()
    {
        await StartAsync();
        List<string> faults = [];
        foreach (var stage in (string[])["extractor", "chunker", "embedder", "indexer"])
        {
            Assert.Equal(Unauthenticated, (await CallAsync(stage, "Diagnose", "admin", "{}")).Status.StatusCode);
        }

        // A writer can follow their own upload to its end, even of a document that they will not see.
        var handedOver = await UploadAsync("outsider", "handed-over.txt", "For the reader alone."u8.ToArray(), """["user:reader"]""");
        Assert.Equal(NotFound, (await CallAsync("pipeline", "WatchJobs", "stranger", $$"""{"ids": ["{{handedOver}}"]}""")).Status.StatusCode);

        // No role opens another user's conversations.
        Assert.Equal(NotFound, (await CallAsync("pipeline", "ReadConversation", "admin", Conversation)).Status.StatusCode);
        Assert.Empty((await SucceedAsync<ListConversationsResponse>("admin", "ListConversations", "{}")).Conversations);

        foreach (var walk in Cases)
        {
            foreach (var host in PublicRpcs.HostsOf(PublicRpcs.All.Single(rpc => rpc.Name == walk.Rpc)))
            {
                (string? Caller, StatusCode Expected, string? Gets)[] callers =
                    [(null, Unauthenticated, "^$"), ("stranger", walk.Stranger, walk.StrangerGets), ("reader", walk.Reader, walk.Reveals ? $"{Secret()}" : ""), ("outsider", walk.Outsider, walk.OutsiderGets)];
                foreach (var (caller, expected, gets) in callers)
                {
                    var (status, replies) = await CallAsync(host, walk.Rpc, caller, walk.Requests);
                    var text = string.Concat(replies.Select(AsText));
                    if (status.StatusCode != expected || (gets is null ? Secret().IsMatch(text) : !Regex.IsMatch(text, gets)))
                    {
                        faults.Add($"{walk.Rpc} as {caller ?? "nobody"}: {status.StatusCode} {status.Detail} {text[..Math.Min(text.Length, 300)]}");
                    }
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    public ValueTask DisposeAsync() => _stack.DisposeAsync();

    private static string KeyOf(string caller) => $"{caller}-key-for-tests-0123456789abcdef";

    private static string AsText(IMessage reply) => $"{reply}{(reply.Descriptor.FindFieldByName("data")?.Accessor.GetValue(reply) as ByteString)?.ToStringUtf8()}";

    /// <summary>The restricted document's name, and a word that only it has.</summary>
    [GeneratedRegex("classified|saddle")]
    private static partial Regex Secret();

    private async Task StartAsync()
    {
        foreach (var (caller, roles) in new[] { ("admin", "admin"), ("stranger", "reader:other"), ("reader", "reader:hr"), ("outsider", "writer:hr") })
        {
            _stack.Settings[$"FabricRag:Access:Keys:{caller}:Key"] = KeyOf(caller);
            _stack.Settings[$"FabricRag:Access:Keys:{caller}:Roles"] = roles;
        }

        await _stack.StartAsync();
        await UploadAsync("admin", "open.txt", "Anyone may unlock the bike shed."u8.ToArray(), "[]");
        _values["$JOB"] = await UploadAsync("admin", "classified.pdf", await File.ReadAllBytesAsync(Repository.PathOf("samples/documents/rider-guide.pdf")), """["user:reader"]""");
        _values["$SHA"] = (await SucceedAsync<Document>("admin", "GetDocument", Document)).Sha256;
        await SucceedAsync<StartSyncResponse>("admin", "StartSync", """{"collection": "hr", "source": "handbook"}""");
        _values["$SYNC"] = (await SucceedAsync<StartSyncResponse>("admin", "StartSync", $$"""{ {{Source}}, "restricted": true}""")).SyncId;
        await SucceedAsync<WriteSourceStateResponse>(
            "admin",
            "WriteSourceState",
            $$"""{ {{Source}}, "syncId": "$SYNC", "section": "files", "entries": [{"key": "classified.pdf", "value": "eA=="}]}""");
        _values["$TABLE"] = await WaitAsync("admin", (await SucceedAsync<TableJobResponse>("admin", "EmbedTable", Table.Replace("rows.csv", "classified.csv"))).Job);
        await UploadAsync("admin", "classified.bin", [0, 1, 2, 0, 0, 3], """["user:reader"]""", JobState.Skipped);
        await WaitAsync("admin", await SucceedAsync<Job>(
            "admin", "UpdateDocument", """{"collection": "hr", "name": "classified.pdf", "tags": {"values": ["classified"]}}"""));
        await StartConversationAsync();
    }

    /// <summary>The reader asks about the restricted document, and marks the answer as unhelpful.</summary>
    private async Task StartConversationAsync()
    {
        await SucceedAsync<Contracts.Collection>("admin", "UpdateCollection", """{"collection": "hr", "collectsFeedback": true}""");
        var saved = await SucceedAsync<ConverseResponse>("reader", "Converse", Converse);
        (_values["$CONVERSATION"], _values["$TURN"]) = (saved.Conversation.Id, saved.TurnId);
        await SucceedAsync<Contracts.Conversation>("reader", "RenameConversation", """{"id": "$CONVERSATION", "title": "classified"}""");
        await SucceedAsync<SendFeedbackResponse>("reader", "SendFeedback", Feedback);

        var entry = Assert.Single((await SucceedAsync<ListFeedbackResponse>("admin", "ListFeedback", Collection)).Entries);
        Assert.Contains("saddle", entry.Answer, StringComparison.Ordinal);
        (_values["$FEEDBACK"], _values["$ENTRY"]) = (entry.Id, $"{new FeedbackEntry(entry) { Id = saved.TurnId }}");
    }

    private async Task<string> UploadAsync(string caller, string name, byte[] content, string readers, JobState end = JobState.Succeeded) => await WaitAsync(caller, (await SucceedAsync<UploadResponse>(
        caller,
        "Upload",
        $$"""{"header": {"collection": "hr", "name": "{{name}}", "settings": {"readers": {{readers}} } } }""",
        $$"""{"data": "{{Convert.ToBase64String(content)}}"}""",
        """{"end": {}}""")).Job, end);

    private async Task<string> WaitAsync(string caller, Job job, JobState end = JobState.Succeeded)
    {
        Assert.Equal(end, (await SucceedAsync<WatchJobsResponse>(caller, "WatchJobs", $$"""{"ids": ["{{job.Id}}"]}""")).Jobs[0].State);
        return job.Id;
    }

    private async Task<T> SucceedAsync<T>(string caller, string rpc, params string[] requests)
    {
        var (status, replies) = await CallAsync("pipeline", rpc, caller, requests);
        Assert.True(status.StatusCode == OK, $"{rpc}: {status}");
        return (T)replies[^1];
    }

    private Task<(Status Status, List<IMessage> Replies)> CallAsync(string host, string rpc, string? caller, params string[] requests) => PublicRpcs.CallAsync(
        _stack.Channel(host),
        PublicRpcs.All.Single(method => method.Name == rpc),
        caller is null ? null : KeyOf(caller),
        requests.Select(request => _values.Aggregate(request, (text, value) => text.Replace(value.Key, value.Value))));

    /// <summary>An RPC, the status that each caller with a key must get, and the requests to send.</summary>
    private sealed record Case(string Rpc, StatusCode Stranger, StatusCode Reader, StatusCode Outsider, params string[] Requests)
    {
        /// <summary>The reader's replies show the document, which proves that the others' would if they could.</summary>
        public bool Reveals { get; init; }

        /// <summary>A pattern that the replies must match. Without one, they must show nothing of the document.</summary>
        public string? StrangerGets { get; init; }

        /// <inheritdoc cref="StrangerGets"/>
        public string? OutsiderGets { get; init; }
    }
}
