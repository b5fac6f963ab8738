using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Ingestion;
using FabricRag.Pipeline.Stages;

namespace FabricRag.Pipeline.Documents;

/// <summary>Shows what is in a document.</summary>
internal sealed class ContentReader(
    IBlobStore blobs, Extractions extractions, ExtractorStage extractor, IndexerStage indexer)
{
    public Task<Stream> OpenOriginalAsync(DocumentRecord document, CancellationToken cancellationToken) =>
        blobs.OpenOriginalAsync(document.Shown.Original, cancellationToken);

    public async Task<IEnumerable<Block>> ReadBlocksAsync(
        DocumentRecord document, int? page, CancellationToken cancellationToken)
    {
        var blocks = await extractions.ReadBlocksAsync(document.Name, document.Shown, cancellationToken);
        return blocks.Where(
            block => page is null || block.Page == page || block.Table?.Rows.Any(row => row.Box?.Page == page) == true);
    }

    public async Task<IEnumerable<Chunk>> ReadChunksAsync(
        DocumentRecord document, int? page, CancellationToken cancellationToken)
    {
        var chunks = await indexer.ReadAsync(
            CallKind.Interactive, document.CollectionName, [document.Name], cancellationToken);
        return chunks.Select(indexed => indexed.Chunk)
            .Where(chunk => page is null || chunk.Page == page || chunk.Parts.Any(part => part.Page == page));
    }

    public async Task<IEnumerable<PrintedLine>> ReadPageTextAsync(
        DocumentRecord document, int page, CancellationToken cancellationToken)
    {
        await using var file = await OpenOriginalAsync(document, cancellationToken);
        var textLayer = await extractor.ReadTextLayerAsync(page, file, cancellationToken);

        // Reading a page must not start OCR, which may be paid for.
        var blocks = await extractions.FindBlocksAsync(document.Shown, cancellationToken);
        return textLayer.Concat(RecognizedLines.Of(blocks, page, textLayer));
    }

    public async Task<List<RenderPageResponse>> RenderAsync(
        DocumentRecord document, int page, int width, CancellationToken cancellationToken)
    {
        await using var file = await OpenOriginalAsync(document, cancellationToken);
        return await extractor.RenderAsync(new() { Page = page, Width = width }, file, cancellationToken);
    }
}
