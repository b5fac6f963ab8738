using System.IO.Compression;
using FabricRag.Contracts.Stages;

namespace FabricRag.Indexer.Tests;

public sealed partial class EmbeddedIndexTests
{
    [Fact]
    public async Task Rows_that_the_first_release_indexed_are_filtered_along_with_new_documents()
    {
        using var kept = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(Repository.PathOf("tests/Stack.Tests/Releases/format-1.zip"), kept.Path, Token);
        await RestartAsync(() => Directory.Move(Path.Combine(kept.Path, "data", "index", "collection-kept"), CollectionPath));
        async Task<IEnumerable<string>> TextsWhereAsync(string where) =>
            (await FindAsync(Where(ByWords("brake cable, inner tube"), where))).Select(found => found.Chunk.Text).Order();
        Assert.Equal(["inner tube"], await TextsWhereAsync("bin gt 'B7'"));

        var piece = Piece("spare tube");
        piece.Vector = Vectors.Pack([1, .. new float[383]]);
        EmbeddingModel model = new() { Name = "all-MiniLM-L6-v2", Dimensions = 384 };
        await PutAsync(new(Header("spare.txt", 1000)) { Model = model, Metadata = { ["Bin"] = "D1" } }, piece);
        await DeleteAsync("taller.txt", 1001);

        Assert.Equal(["inner tube", "spare tube"], await TextsWhereAsync("bin gt 'B7'"));
    }
}
