using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace FabricRag.Stack.Tests;

/// <summary>Conversations, feedback and listings, from the command line and over REST.</summary>
public sealed class EverydayTests(SharedStack shared)
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_question_is_saved_rated_scored_by_eval_and_restored_from_a_backup()
    {
        var stack = await shared.GetAsync();
        using var folder = new TempFolder();
        var (questions, backup) = (Path.Combine(folder.Path, "questions.jsonl"), Path.Combine(folder.Path, "backup.zip"));
        async Task<List<JsonNode>> RunAsync(params string[] arguments) =>
            [.. (await stack.RunCliAsync([.. arguments, "--json"])).Json().Select(line => JsonNode.Parse(line.GetRawText())!)];

        var name = $"{(await RunAsync("collections", "create", "自転車部"))[0]["collection"]}";
        await RunAsync("collections", "update", "--feedback", "on", "-c", name);
        await RunAsync("ingest", Repository.PathOf("samples/documents"), "-c", name);
        var first = (await RunAsync("ask", "--save", "How do I unlock a bike?", "--document", "rider-guide.pdf", "-c", name))[0];
        await RunAsync("feedback", "send", "unhelpful", "--share", "--document", "rider-guide.pdf", "--quote", "saddle", "-c", name);

        // The follow-up keeps the collection and the one document, which says nothing of this.
        var second = (await RunAsync("ask", "--conversation", $"{first["conversation"]}", "--share", "Who painted the Mona Lisa?"))[0];
        Assert.Equal(($"{first["conversation"]}", false), ($"{second["conversation"]}", (bool)second["answered"]!));

        await RunAsync("backup", backup, "-c", name);
        await RunAsync("collections", "delete", name);
        await RunAsync("restore", backup, "-c", "cycling");
        var restored = (await RunAsync("collections", "show", "-c", "cycling"))[0];
        Assert.Equal(("自転車部", true), ($"{restored["display_name"]}", (bool)restored["collects_feedback"]!));

        await RunAsync("feedback", "export", questions, "-c", "cycling");
        var score = (await RunAsync("eval", questions, "-c", "cycling"))[0];
        Assert.Equal((2, 1, 1, 1), ((int)score["questions"]!, (double)score["recall5"]!, (double)score["right"]!, (double)score["refused"]!));

        var turns = await RunAsync("conversations", "show", $"{first["conversation"]}");
        Assert.Equal([true, false], turns.Select(turn => (bool)turn["withheld"]!));
        Assert.DoesNotMatch("saddle|rider-guide", string.Concat(turns));

        await RunAsync("docs", "tag", "--add", "printed", "--kind", "pdf", "-c", "cycling");
        Assert.Equal("rider-guide.pdf", $"{Assert.Single(await RunAsync("docs", "delete", "--tag", "printed", "-c", "cycling"))["document"]}");
        Assert.Equal("stations.txt", $"{Assert.Single(await RunAsync("docs", "list", "--descending", "--limit", "1", "-c", "cycling"))["document"]}");
    }

    [Fact]
    public async Task Every_suggested_question_is_answered_from_its_document()
    {
        var stack = await shared.GetAsync();

        var reply = await stack.Pipeline().Collections.SuggestQuestionsAsync(new() { Collection = "samples" }, cancellationToken: Token);

        Assert.Equal(4, reply.Questions.DistinctBy(suggested => suggested.Question).Count());
        foreach (var suggested in reply.Questions)
        {
            Assert.Equal(suggested.Document, (await stack.AskAsync("samples", suggested.Question)).Citations[0].Document);
        }
    }

    [Fact]
    public async Task A_table_is_previewed_indexed_as_rows_asked_and_reviewed_over_REST()
    {
        const string Csv = "Part,Bin\nThe brake cable is kept by the door.,B7\nThe inner tube is kept on the top shelf.,C2\n";
        const string Question = "Where is the inner tube kept?";
        using var http = new HttpClient { BaseAddress = new((await shared.GetAsync()).Address("web"), "/api/v1/collections/spare-parts/") };
        async Task<JsonNode> SendAsync(string method, string path, object? body = null, HttpStatusCode status = HttpStatusCode.OK)
        {
            using var request = new HttpRequestMessage(new(method), path);
            request.Content = body is null or string ? new StringContent($"{body}") : JsonContent.Create(body);
            using var reply = await http.SendAsync(request, Token);
            var text = await reply.Content.ReadAsStringAsync(Token);
            Assert.True(reply.StatusCode == status, $"{method} {path}: {reply.StatusCode} {text}");
            return text.StartsWith('{') ? JsonNode.Parse(text)! : text;
        }

        await SendAsync("POST", "/api/v1/collections", new { display_name = "Spare parts" });
        Assert.NotNull((await SendAsync("PATCH", "", new { collects_feedback = true }))["feedback_notice"]);
        Assert.Equal("""["Part","Bin"]""", (await SendAsync("POST", "table-preview?name=parts.csv", Csv))["columns"]!.ToJsonString());
        await SendAsync("PUT", "documents/shop/parts.csv?row_template=%7BPart%7D&wait=true", Csv);
        await SendAsync("PUT", "documents/tool.bin?wait=true", "\0\u0001\u0002\0\0\u0003");
        Assert.Single((await SendAsync("GET", "skipped"))["jobs"]!.AsArray());
        Assert.Equal(1, (int)(await SendAsync("POST", "skipped/dismiss", new { }))["dismissed"]!);
        Assert.Equal("shop", $"{(await SendAsync("GET", "overview"))["facets"]!["folders"]![0]!["value"]}");
        Assert.Equal(1, (int)(await SendAsync("GET", "documents?folder=shop&status=ready&order=size&with_total=true"))["total_size"]!);
        await SendAsync("GET", "facets?status=done", status: HttpStatusCode.BadRequest);

        var asked = await SendAsync("POST", "converse", new { ask = new { question = Question } });
        var id = $"{asked["conversation"]!["id"]}";
        var events = await SendAsync("POST", "converse/stream", new { conversation_id = id, ask = new { question = "And the brake cable?" } });
        Assert.Matches("(?s)^event: sources.*event: answer.*\"turn_count\":2", $"{events}");
        string[] notified = ["spare-parts"];
        await SendAsync(
            "POST", "/api/v1/feedback", new { turn_id = $"{asked["turn_id"]}", feedback = new { rating = "unhelpful" }, notified_collections = notified });

        var turn = (await SendAsync("GET", $"/api/v1/conversations/{id}"))["turns"]![0]!;
        Assert.Equal(("C2", "unhelpful"), ($"{turn["hits"]![0]!["fields"]!["Bin"]}", $"{turn["feedback"]!["rating"]}"));
        var entry = (await SendAsync("GET", "feedback"))["entries"]![0]!["id"];
        await SendAsync("PATCH", $"feedback/{entry}", new { passage = new { document = "shop/parts.csv" } });
        Assert.Equal("shop/parts.csv", $"{(await SendAsync("GET", "feedback/export"))["evidence"]![0]!["document"]}");

        await SendAsync("POST", "bulk/delete", new { selection = new { filter = new { foldr = "shop" } } }, HttpStatusCode.BadRequest);
        await SendAsync("POST", "bulk/delete", new { selection = new { filter = new { folder = "shop" } } }, HttpStatusCode.Accepted);
        Assert.True((bool)(await SendAsync("GET", $"/api/v1/conversations/{id}"))["turns"]![0]!["withheld"]!);
        await SendAsync("DELETE", "/api/v1/conversations/", status: HttpStatusCode.BadRequest);
        await SendAsync("DELETE", $"/api/v1/conversations/{id}", status: HttpStatusCode.NoContent);
        Assert.Empty((await SendAsync("GET", "/api/v1/conversations?collection=spare-parts"))["conversations"]!.AsArray());
    }
}
