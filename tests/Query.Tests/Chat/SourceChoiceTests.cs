using FabricRag.Contracts;
using FabricRag.Testing.Azure;
using Grpc.Core;

namespace FabricRag.Query.Tests.Chat;

public sealed class SourceChoiceTests(RealEmbedder embedder) : ChatTest(embedder)
{
    private const string Price = "How much does the gold card cost?";
    private const string Today = "The gold card costs 90 euros a year.";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Every_way_of_answering_obeys_the_folders_and_the_condition(bool generated)
    {
        UseModel(generated);
        Shelf.Add("cards/gold.md", [("Price", Today), ("Perks", "It opens the lounge.")], year: "2025");
        Shelf.Add("cards/old gold.md", [("Price", "The gold card costs 11 euros a year.")], year: "2019");
        Shelf.Add("drafts/gold.md", [("Price", "The gold card costs 11 euros a year.")], year: "2025");
        Model.Reply = prompt => IsPlanning(prompt)
            ? """[{"query": "card", "document": "cards/gold.md"}, {"query": "card", "document": "drafts/gold.md"}, "zebra"]"""
            : $"{Today} [1]";
        var filter = new SearchFilter { Folders = { "./cards/" }, Where = "year ge 2024" };

        string[] questions = [Price, "Compare the old and the new gold card", "Summarize cards/gold.md", "Summarize old gold.md", "Which documents do you have?"];
        foreach (var question in questions)
        {
            var asked = await AskAsync(new AskRequest { Question = question, Filter = filter });

            Assert.All(asked.Sources, hit => Assert.Equal(("default", "cards/gold.md", "2025"), (hit.Collection, hit.Document, hit.Metadata["year"])));
            Assert.DoesNotMatch("11 euros|old gold|drafts", asked.Answer.Text);
        }

        Assert.Contains(Shelf.Scans, scan => scan.Filter.Documents.Count == 1);
        var sent = Shelf.Scans.Select(scan => (scan.Filter, scan.Condition)).Concat(Shelf.Searches.Select(find => (find.Filter, find.Condition)));
        Assert.All(sent, read => Assert.Equal(("", 2024, 1), (read.Filter.Where, read.Condition.Comparison.Number, read.Filter.Folders.Count + read.Filter.Documents.Count)));
    }

    [Fact]
    public async Task A_bad_condition_costs_no_call_and_one_that_matches_nothing_gets_no_answer()
    {
        var error = await Assert.ThrowsAsync<RpcException>(() => AskAsync(new AskRequest { Question = Question, Filter = new() { Where = "year > 5" } }));
        Assert.Equal((StatusCode.InvalidArgument, 0), (error.StatusCode, Shelf.Searches.Count));
        Assert.Contains("at character 6", error.Status.Detail);

        var asked = await AskAsync(new AskRequest { Question = Question, Filter = new() { Where = "year eq 1" } });
        Assert.Equal((false, 0, 0), (asked.Answer.Answered, asked.Sources.Count, Model.Prompts.Count));
    }

    [Fact]
    public async Task Documents_of_one_name_in_two_collections_stay_apart()
    {
        AddTwoShops();
        Model.Reply = _ => $"{Today} [1]";

        var asked = await AskAsync(new AskRequest { Question = Price, Collections = { "north", "south", "north" }, Top = 4 });

        var sources = SourcesOf(Model.Prompts[^1]).Select(source => $"{source.Text("collection")}: {source.Text("text")}");
        string[] expected = [$"north: {Today}", "north: It opens the lounge.", "south: A gold card costs 70 francs every year.", "south: It brings free tea."];
        Assert.Equal(expected, sources.Take(4).OrderBy(source => source[0]));
        Assert.Equal("north", Assert.Single(asked.Answer.Citations).Collection);
        Assert.All(Shelf.Searches, find => Assert.Equal(["north", "south"], find.OtherCollections.Prepend(find.Collection)));
    }

    [Fact]
    public async Task A_list_of_documents_names_their_collections()
    {
        AddTwoShops();

        var asked = await AskAsync(new AskRequest { Question = "list the documents", Collection = "north", Collections = { "south" } });

        Assert.Contains("- gold.md (north)\n- gold.md (south)", asked.Answer.Text);
    }

    [Fact]
    public async Task Each_collection_needs_its_own_permission()
    {
        AddTwoShops();
        SignInAs("clerk", "reader:north");
        var client = new QueryService.QueryServiceClient(await QueryAsync());

        Func<Task>[] calls =
        [
            () => AskAsync(new AskRequest { Question = Price, Collection = "north", Collections = { "south" } }),
            () => AskAsync(new AskRequest { Question = "hello", Collections = { "north", "south" } }),
            () => client.SearchAsync(new() { Query = Price, Collections = { "north", "south" } }, Call()).ResponseAsync,
        ];
        foreach (var call in calls)
        {
            var status = (await Assert.ThrowsAsync<RpcException>(call)).Status;
            Assert.Equal((StatusCode.PermissionDenied, true), (status.StatusCode, status.Detail.Contains("'south'", StringComparison.Ordinal)));
        }

        Assert.Equal((0, 0), (Shelf.Searches.Count, Shelf.Scans.Count));
        Assert.NotEmpty((await client.SearchAsync(new() { Query = Price, Collections = { "north" } }, Call())).Hits);
    }

    [Fact]
    public async Task A_quote_is_given_though_the_rest_of_its_list_cannot_be_read()
    {
        UseModel(false);
        const string LeadIn = "To report fraud, take one of these steps:";
        Shelf.Add("fraud.md", [("Fraud", LeadIn), ("Fraud", "Ring 555 0199.")]);
        var request = new AskRequest { Question = "Which steps do I take to report fraud?", Top = 1 };
        Assert.Contains("555 0199", (await AskAsync(request)).Answer.Text);

        Shelf.FailsScans = true;

        Assert.Equal(LeadIn, (await AskAsync(request)).Answer.Text);
    }

    private void UseModel(bool generated)
    {
        if (!generated)
        {
            Settings.Remove("ConnectionStrings:chat");
        }
    }

    private void AddTwoShops()
    {
        Shelf.Add("gold.md", [("Card", Today), ("Card", "It opens the lounge.")], collection: "north");
        Shelf.Add("gold.md", [("Card", "A gold card costs 70 francs every year."), ("Card", "It brings free tea.")], collection: "south");
    }
}
