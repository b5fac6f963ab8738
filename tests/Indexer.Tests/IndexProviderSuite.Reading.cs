using FabricRag.Contracts;
using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.Tests;

public abstract partial class IndexProviderSuite
{
    [Fact]
    public async Task A_chunk_comes_back_as_it_went_in()
    {
        Chunk chunk = new()
        {
            Text = "Refunds take five days.",
            Context = "Handbook",
            Language = "en",
            Headings = { "Billing", "Refunds" },
            Page = 2,
            Location = new() { Sheet = "Terms", FirstRow = 3 },
            Parts = { new ChunkPart { Kind = BlockKind.Paragraph, Length = 23, Page = 2 } },
            Boxes = { new TextBox { Length = 23, Box = new() { Page = 2, Left = 0.1f, Top = 0.2f, Right = 0.9f, Bottom = 0.25f } } },
            Fields = { ["score"] = "5" },
        };
        await PutAsync(Header("a.pdf"), new IndexedChunk { Chunk = chunk.Clone(), Vector = At(30) });

        Assert.Equal(chunk, Assert.Single(await FindAsync(ByWords("refunds"))).WholeChunk());
        Assert.Equal(new() { Chunk = chunk }, Assert.Single(await ScanAsync()).Item);
        Assert.Equal(new() { Chunk = chunk, Vector = At(30) }, Assert.Single(await ScanAsync(withVectors: true)).Item);
    }

    [Fact]
    public async Task A_rare_word_counts_for_more_than_a_common_one()
    {
        await PutAsync("a.txt", 1, "garden shed", "garden gate", "garden path", "walnut table", "kitchen sink");

        var found = await FindAsync(ByWords("garden walnut"));

        Assert.Equal(4, found.Count);
        Assert.Equal("walnut table", found[0].Chunk.Text);
        Assert.All(found, candidate => Assert.True(candidate is { KeywordScore: > 0, HasSimilarity: false }));
    }

    [Fact]
    public async Task Context_is_searched_with_the_text()
    {
        var piece = Piece("Thirty days.");
        piece.Chunk.Context = "Warranty";
        await PutAsync(Header("a.txt"), piece, Piece("Nothing else."));

        Assert.Equal("Thirty days.", Assert.Single(await FindAsync(ByWords("warranty"))).Chunk.Text);
    }

    [Fact]
    public async Task The_nearest_vectors_are_found_with_their_cosines()
    {
        await PutAsync(Header("a.txt"), Piece("far", 170), Piece("near", 10), Piece("side", 90), Piece("close", 60));

        var found = await FindAsync(ByVector(0, count: 2));

        Assert.Equal(["near", "close"], found.Select(candidate => candidate.Chunk.Text));
        Assert.Equal(0.5, found[1].Similarity, 0.01);
        Assert.DoesNotContain(found, candidate => candidate.HasKeywordScore);
    }

    [Fact]
    public async Task A_hybrid_search_takes_the_best_of_each_kind_once()
    {
        await PutAsync(Header("a.txt"), Piece("walnut", 170), Piece("oak", 0), Piece("walnut tree", 10), Piece("pine", 90));
        var request = ByVector(0, count: 2);
        request.Text = "walnut";

        Assert.Equal(["oak", "walnut", "walnut tree"], (await FindAsync(request)).Select(candidate => candidate.Chunk.Text).Order());
    }

    [Theory]
    [InlineData("walnut AND (")]
    [InlineData("-walnut")]
    [InlineData("\"walnut")]
    [InlineData("text: walnut* ~ \\")]
    public async Task No_character_of_a_query_is_an_operator(string query)
    {
        await PutAsync("a.txt", 1, "walnut", "pine");

        Assert.Equal("walnut", Assert.Single(await FindAsync(ByWords(query))).Chunk.Text);
    }

    [Fact]
    [Trait("Pitfall", "Text holding U+0000, or a tokenizer's end-of-text marker")]
    public async Task Control_characters_and_markers_are_indexed_and_found()
    {
        const string Text = "before \0 walnut <|endoftext|> after";
        await PutAsync("a.txt", 1, Text);

        Assert.Equal(Text, Assert.Single(await FindAsync(ByWords("walnut"))).Chunk.Text);
    }

    [Fact]
    public async Task A_filter_applies_before_the_best_are_taken()
    {
        await PutAsync(Header("near.txt"), [.. Enumerable.Range(0, 20).Select(_ => Piece("walnut"))]);
        var (header, red, blue) = (Header("far.txt"), Piece("red walnut table", 80), Piece("blue walnut chair", 90));
        header.Tags.Add(["wood", "it's, here"]);
        (red.Chunk.Fields["colour"], blue.Chunk.Fields["colour"]) = ("red", "blue");
        await PutAsync(header, red, blue);

        (SearchFilter Filter, string[] Texts)[] cases =
        [
            (new() { Documents = { "far.txt", "absent.txt" } }, ["blue walnut chair", "red walnut table"]),
            (new() { Tags = { "wood", "it's, here" } }, ["blue walnut chair", "red walnut table"]),
            (new() { Fields = { ["colour"] = "blue" } }, ["blue walnut chair"]),
            (new() { Tags = { "wood", "metal" } }, []),
            (new() { Tags = { "wood" }, Documents = { "near.txt" } }, []),
            (new() { Fields = { ["colourb"] = "lue" } }, []),
        ];
        foreach (var (filter, texts) in cases)
        {
            foreach (var request in new[] { ByWords("walnut", count: 2), ByVector(0, count: 2) })
            {
                request.Filter = filter;
                Assert.Equal(texts, (await FindAsync(request)).Select(candidate => candidate.Chunk.Text).Order());
            }

            Assert.Equal(texts, (await ScanAsync(filter)).Select(found => found.Item.Chunk.Text).Order());
        }
    }

    [Fact]
    public async Task A_document_with_readers_is_seen_by_them_alone()
    {
        var (board, payroll) = (Header("board.txt"), Header("payroll.txt"));
        board.Readers.Add(["group:board", "user:ann"]);
        payroll.Readers.Add("group:hr");
        await PutAsync(board, Piece("walnut"));
        await PutAsync(payroll, Piece("walnut"));
        await PutAsync(Header("open.txt"), Piece("a long note on walnut trees", 80));

        (Viewer? Viewer, string[] Documents)[] cases =
        [
            (null, ["open.txt"]),
            (new() { Principals = { "user:bob", "group:h", "group:hr,x" } }, ["open.txt"]),
            (new() { Principals = { "user:ann" } }, ["board.txt", "open.txt"]),
            (Owner, ["board.txt", "open.txt", "payroll.txt"]),
        ];
        foreach (var (viewer, documents) in cases)
        {
            foreach (var request in new[] { ByWords("walnut", documents.Length), ByVector(0, documents.Length) })
            {
                request.Viewer = viewer;
                Assert.Equal(documents, await DocumentsAsync(request));
            }

            Assert.Equal(documents, (await ScanAsync(viewer: viewer ?? new())).Select(found => found.Document).Order());
        }
    }

    [Fact]
    public async Task Each_language_is_searched_by_its_own_rules()
    {
        await PutAsync(Header("en.txt"), Piece("The trains were running late."));
        await PutAsync(Header("es.txt"), Piece("Los jugadores del equipo ganaron.", language: "es"));
        await PutAsync(Header("zh.txt"), Piece("退款需要五个工作日。", language: "zh"));

        Assert.Equal(["en.txt"], await DocumentsAsync(ByWords("train")));
        Assert.Equal(["es.txt"], await DocumentsAsync(ByWords("jugador")));
        Assert.Equal(["zh.txt"], await DocumentsAsync(ByWords("如何退款")));
    }
}
