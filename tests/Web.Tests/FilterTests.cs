using System.Net;
using System.Text.Json;
using FabricRag.Web.Rest;
using FabricRag.Web.Rest.Models;
using ModelContextProtocol.Client;

namespace FabricRag.Web.Tests;

public sealed class FilterTests
{
    private const string Samples = "/api/v1/collections/samples";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Rest_and_mcp_pass_on_conditions_folders_and_collections()
    {
        await using var web = await TestWeb.StartAsync();
        await using var mcp = await McpClient.CreateAsync(new HttpClientTransport(new() { Endpoint = web.At("/mcp") }, web.Http), cancellationToken: Token);
        SearchFilter filter = new() { Folders = { "a/b" }, Where = "year ge 2024" };

        using var reply = await web.PostAsync(
            $"{Samples}/search", """{"query":"a","collections":["hr"],"filter":{"folders":["a/b"],"where":"year ge 2024"}}""");
        Assert.Equal(new() { Collection = "samples", Collections = { "hr" }, Query = "a", Filter = filter }, web.Query.Searched);
        var hit = (await TestWeb.ReadAsync(reply)).GetProperty("hits")[0];
        Assert.Equal(("samples", """{"Year":"2024"}"""), (hit.GetProperty("collection").GetString(), hit.GetProperty("metadata").GetRawText()));

        web.Query.Send(FakeQuery.Generated("They are free. [1]"));
        var arguments = JsonSerializer.Deserialize<Dictionary<string, object?>>(
            """{"question":"a","collections":["hr","samples"],"folders":["a/b"],"where":"year ge 2024"}""");
        var answer = (await mcp.CallToolAsync("ask", arguments, cancellationToken: Token)).StructuredContent!.Value;
        Assert.Equal(new() { Collection = "hr", Collections = { "hr", "samples" }, Question = "a", Filter = filter }, web.Query.Asked);
        Assert.Equal("samples", answer.GetProperty("citations")[0].GetProperty("collection").GetString());
    }

    [Fact]
    public async Task A_chat_model_may_be_several_collections()
    {
        await using var web = await TestWeb.StartAsync();
        web.Query.Send(FakeQuery.Generated("They are free. [1]"));

        using var reply = await web.PostAsync("/v1/chat/completions", """{"model":"hr, samples","messages":[{"role":"user","content":"a"}]}""");

        var completion = await TestWeb.ReadAsync(reply);
        Assert.Equal(new() { Collection = "hr", Collections = { "samples" }, Question = "a" }, web.Query.Asked);
        Assert.EndsWith("guide.md (samples), slide 2", completion.GetProperty("choices")[0].GetProperty("message").GetProperty("content").GetString());
        Assert.Equal("samples", completion.GetProperty("fabricrag").GetProperty("citations")[0].GetProperty("collection").GetString());
    }

    [Fact]
    public async Task An_upload_takes_metadata_and_the_list_shows_it()
    {
        await using var web = await TestWeb.StartAsync();

        using var stored = await web.Http.PutAsync($"{Samples}/documents/a.txt?meta=Year=2024&meta=unit%20price%3D5&row_template=%7BA%7D", new StringContent("a"), Token);
        using var refused = await web.Http.PutAsync($"{Samples}/documents/b.txt?meta=year", new StringContent("b"), Token);

        var documents = JsonElement.Parse(await web.Http.GetStringAsync($"{Samples}/documents", Token)).GetProperty("documents");
        Assert.Equal("""{"Year":"2024","unit price":"5"}""", Assert.Single(documents.EnumerateArray()).GetProperty("metadata").GetRawText());
        Assert.Equal("{A}", web.Documents.Stored["a.txt"].Document.Settings.RowTemplate);
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
    }

    [Theory]
    [InlineData("", "", "", "")]
    [InlineData("keep_settings=true", "old", "year=2024", "{A}")]
    [InlineData("keep_settings=true&tag=new&meta=team=hr", "new", "team=hr", "{A}")]
    public async Task An_upload_keeps_the_settings_that_it_does_not_give_only_when_asked_to(
        string query, string tags, string metadata, string template)
    {
        await using var web = await TestWeb.StartAsync();
        var path = $"{Samples}/documents/a.csv";

        using var first = await web.Http.PutAsync($"{path}?tag=old&meta=year=2024&row_template=%7BA%7D", new StringContent("a"), Token);
        using var second = await web.Http.PutAsync($"{path}?{query}", new StringContent("b"), Token);

        var settings = web.Documents.Stored["a.csv"].Document.Settings;
        var items = settings.Metadata.Select(item => $"{item.Key}={item.Value}");
        Assert.Equal((tags, metadata, template), (string.Concat(settings.Tags), string.Concat(items), settings.RowTemplate));
    }

    [Fact]
    public void A_change_of_metadata_takes_plain_json_values()
    {
        static UpdateDocumentRequest Read(string json) =>
            JsonSerializer.Deserialize<DocumentChangeJson>(json, RestJson.Options)!.ToRequest("samples", "a.txt");

        var request = Read("""{"metadata":{"year":2024,"final":true,"team":"hr","old":null}}""");

        Assert.Equal(new() { ["year"] = "2024", ["final"] = "true", ["team"] = "hr", ["old"] = "" }, request.Metadata);
        Assert.Equal("metadata", Assert.Throws<DomainException>(() => Read("""{"metadata":{"a":[1]}}""")).Field);
    }
}
