using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using FabricRag.Contracts.Stages.Filters;

namespace FabricRag.Indexer.Tests;

public abstract partial class IndexProviderSuite
{
    [Fact]
    public async Task A_condition_compares_metadata_as_text_numbers_and_dates()
    {
        await PutWithAsync("a", ("year", "9"), ("team", "hr"), ("signed", "2024-05-31T14:00:00Z"), ("final", "TRUE"));
        await PutWithAsync("b", ("year", "10.0"), ("team", "HR"), ("signed", "2024-05-31T23:30:00-02:00"), ("id", "9007199254740993"));
        await PutWithAsync("c", ("year", "unknown"), ("Unit \"net\" price", "1,200"), ("部门", "O'Brien, or 1 eq 1"), ("id", "9007199254740992"));
        await PutWithAsync("d");

        (string Where, string Documents)[] cases =
        [
            ("year lt 10", "a"),
            ("year eq 10", "b"),
            ("year eq '10'", ""),
            ("year ge '9'", "a b"),
            ("9 lt year", "b"),
            ("year ne 10", "a c d"),
            ("not year ge 10", "a c d"),
            ("year eq null", "d"),
            ("year ne null", "a b c"),
            ("TEAM EQ 'hr'", "a"),
            ("team gt 'Z'", "a"),
            ("signed eq 2024-05-31", "a"),
            ("signed le 2024-05-31", "a"),
            ("signed gt '2024-05-31'", "b"),
            ("signed lt 2024-05-31T16:00:01+02:00", "a"),
            ("final eq true", "a"),
            ("id eq 9007199254740993", "b"),
            ("\"unit \"\"net\"\" price\" gt 1e3", "c"),
            ("部门 eq 'O''Brien, or 1 eq 1'", "c"),
            ("team eq 'hr' or team eq 'HR' and year eq 10", "a b"),
            ("(team eq 'hr' or team eq 'HR') and year eq 10", "b"),
            ("colour eq 'red'", ""),
        ];
        foreach (var (where, documents) in cases)
        {
            Assert.Equal((where, documents), (where, string.Join(' ', await DocumentsAsync(Where(ByWords("walnut"), where)))));
        }
    }

    [Fact]
    public async Task Metadata_comes_with_each_candidate_and_goes_with_its_version()
    {
        await PutWithAsync("a", ("year", "2023"), ("team", "hr"));
        await PutWithAsync("b");
        Assert.Equal(["a"], await DocumentsAsync(Where(ByVector(0), "year eq 2023")));

        await PutWithAsync("a", ("year", "2024"));

        Assert.Empty(await FindAsync(Where(ByVector(0), "year eq 2023 or team eq 'hr'")));
        var metadata = (await FindAsync(ByVector(0))).ToDictionary(found => found.Document, found => found.Metadata);
        Assert.Equal([new("year", "2024")], metadata["a"].ToList());
        Assert.Empty(metadata["b"]);
    }

    [Fact]
    public async Task A_condition_applies_before_the_best_are_taken_and_opens_nothing_that_is_restricted()
    {
        await PutAsync(Header("near.txt"), [.. Enumerable.Range(0, 20).Select(_ => Piece("walnut"))]);
        await PutAsync(new(Header("secret.csv")) { Readers = { "user:ann" } }, Row("walnut", "5"));
        await PutAsync(Header("far.csv"), Row("walnut shell", "1", 70), Row("a long note on walnut", "5", 80));
        const string Wanted = "score gt 3 or score eq 4";

        foreach (var request in new[] { ByWords("walnut", count: 1), ByVector(0, count: 1) })
        {
            request.Viewer = new();
            Assert.Equal("a long note on walnut", Assert.Single(await FindAsync(Where(request, Wanted))).Chunk.Text);
        }

        ScanRequest names = new() { Collection = Collection, NamesOnly = true, Condition = WhereParser.Parse(Wanted) };
        Assert.Equal("far.csv", Assert.Single(await Index.ScanAsync(names, Token).ToListAsync(Token)).Document);
    }

    [Fact]
    public async Task Folders_and_documents_are_one_choice()
    {
        foreach (var document in new[] { "hr/a", "hr/pay/b", "hr-old/c", "it's, 部/d", "hr" })
        {
            await PutWithAsync(document);
        }

        (SearchFilter Filter, string[] Documents)[] cases =
        [
            (new() { Folders = { "hr" } }, ["hr/a", "hr/pay/b"]),
            (new() { Folders = { "hr/pay", "it's, 部" } }, ["hr/pay/b", "it's, 部/d"]),
            (new() { Folders = { "hr/pay" }, Documents = { "hr-old/c" } }, ["hr-old/c", "hr/pay/b"]),
            (new() { Folders = { "pay", "HR", "hr/a" } }, []),
            (new() { Folders = { "hr" }, Tags = { "absent" } }, []),
        ];
        foreach (var (filter, documents) in cases)
        {
            Assert.Equal(documents, await DocumentsAsync(new(ByVector(0)) { Filter = filter }));
            Assert.Equal(documents, (await ScanAsync(filter)).Select(found => found.Document).Order(StringComparer.Ordinal));
        }
    }

    [Fact]
    public async Task Any_condition_finds_what_a_plain_evaluation_of_it_does()
    {
        var conditions = new RandomConditions(seed: 15);
        Dictionary<string, Dictionary<string, string>> chunks = [];
        foreach (var document in Enumerable.Range(0, 16).Select(number => $"{number % 12}.csv"))
        {
            var metadata = conditions.NextValues();
            var pieces = Enumerable.Range(0, 3).Select(row => Piece($"walnut {document} {row}")).ToArray();
            foreach (var chunk in pieces.Select(piece => piece.Chunk))
            {
                chunk.Fields.Add(document.StartsWith('1') ? [] : conditions.NextValues());
                chunks[chunk.Text] = new(metadata);
                foreach (var (key, value) in chunk.Fields.Where(field => field.Value.Length > 0))
                {
                    chunks[chunk.Text][key] = value;
                }
            }

            await PutAsync(new(Header(document)) { Metadata = { metadata } }, pieces);
        }

        var selective = 0;
        for (var round = 0; round < 150; round++)
        {
            var (where, holds) = conditions.Next(depth: 3);
            var expected = chunks.Where(chunk => holds(chunk.Value)).Select(chunk => chunk.Key).Order().ToList();
            var found = await FindAsync(Where(round % 2 == 0 ? ByWords("walnut") : ByVector(0), where));
            Assert.True(expected.SequenceEqual(found.Select(candidate => candidate.Chunk.Text).Order()), where);
            selective += expected.Count > 0 && expected.Count < chunks.Count ? 1 : 0;
        }

        Assert.InRange(selective, 90, 150);
    }

    [Fact]
    public async Task Collections_that_are_searched_together_weigh_words_alike()
    {
        // Scored apart, the word is rare in one collection and worthless in the other.
        await PutAsync("a.txt", 1, "walnut table", "oak table", "pine shelf", "ash chair", "elm bench");
        await PutAsync(new(Header("a.txt")) { Collection = "nuts", Metadata = { ["kind"] = "food" } }, Piece("walnut cake"), Piece("walnut walnut"));
        await PutAsync(new(Header("b.txt")) { Collection = "nuts", Readers = { "user:ann" } }, Piece("walnut oil"));
        FindRequest request = new(ByWords("walnut")) { OtherCollections = { "nuts" }, Viewer = new() };

        var found = await FindAsync(request);

        var scores = found.ToDictionary(hit => (hit.OtherCollection, hit.Chunk.Text), hit => hit.KeywordScore);
        Assert.Equal((3, "walnut walnut"), (found.Count, found[0].Chunk.Text));
        Assert.Equal(scores[("", "walnut table")], scores[("nuts", "walnut cake")], 1e-6);
        Assert.Equal(2, (await FindAsync(Where(request, "kind eq 'food'"))).Count);
    }

    [Fact]
    public async Task Each_of_several_collections_must_exist_and_have_the_model_of_the_vector()
    {
        await PutAsync("a.txt", 1, "walnut");
        await PutAsync(new(Header("b.txt")) { Collection = "older", Model = new(Model) { Name = "other-model" } }, Piece("walnut"));

        var absent = await FailsAsync(ErrorKind.NotFound, () => FindAsync(new(ByWords("walnut")) { OtherCollections = { "absent" } }));
        var older = await FailsAsync(ErrorKind.FailedPrecondition, () => FindAsync(new(ByVector(0)) { OtherCollections = { "older" } }));

        Assert.Contains("'absent'", absent.Message);
        Assert.Contains("'older' was built with other-model", older.Message);
        Assert.Equal(["a.txt", "b.txt"], await DocumentsAsync(new(ByWords("walnut")) { OtherCollections = { "older" } }));
    }

    private protected static FindRequest Where(FindRequest request, string where) =>
        new(request) { Condition = WhereParser.Parse(where) };

    private protected static IndexedChunk Row(string text, string score, double degrees = 0)
    {
        var row = Piece(text, degrees);
        row.Chunk.Fields["Score"] = score;
        return row;
    }

    private Task PutWithAsync(string document, params (string Key, string Value)[] metadata) =>
        PutAsync(new(Header(document)) { Metadata = { metadata.ToDictionary() } }, Piece("walnut"));
}
