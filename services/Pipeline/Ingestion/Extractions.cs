using System.Collections.Concurrent;
using System.IO.Compression;
using FabricRag.Pipeline.Blobs;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Pictures;
using FabricRag.Pipeline.Stages;
using Google.Protobuf;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Ingestion;

/// <summary>Gives the blocks of an original, from the catalog when it has been read before.</summary>
internal sealed class Extractions(
    CatalogStore catalog, IBlobStore blobs, ExtractorStage extractor, PictureDescriber pictures)
{
    /// <summary>A job whose file cannot be read fails, and is left out.</summary>
    public async Task<Dictionary<RunningJob, ExtractResponse>> ReadAsync(
        RunningBatch batch, List<RunningJob> jobs, CancellationToken cancellationToken)
    {
        var kept = await FindAsync(jobs.ConvertAll(OriginalOf), cancellationToken);
        ConcurrentDictionary<RunningJob, Stream> files = [];
        try
        {
            await batch.ForEachAsync(
                jobs.Where(job => !kept.ContainsKey(OriginalOf(job))),
                async job => files[job] = await blobs.OpenOriginalAsync(OriginalOf(job), cancellationToken));

            foreach (var (job, extraction) in await extractor.ExtractAsync(files, cancellationToken))
            {
                job.Keep(new ExtractionRecord(OriginalOf(job), job.Record.DocumentId!, Compress(extraction)));
                kept[OriginalOf(job)] = extraction;
            }
        }
        finally
        {
            foreach (var file in files.Values)
            {
                await file.DisposeAsync();
            }
        }

        await batch.ForEachAsync(
            jobs.Where(job => job.IsActive && PictureDescriber.HasPictures(kept[OriginalOf(job)])),
            job => pictures.DescribeAsync(job.Record.DocumentId!, kept[OriginalOf(job)], cancellationToken));
        return jobs.Where(job => job.IsActive).ToDictionary(job => job, job => kept[OriginalOf(job)]);
    }

    /// <summary>The same outside a job, where nothing is kept.</summary>
    public async Task<IEnumerable<Block>> ReadBlocksAsync(
        string name, VersionRecord version, CancellationToken cancellationToken)
    {
        var kept = await FindAsync([version.Original], cancellationToken);
        if (kept.TryGetValue(version.Original, out var extraction))
        {
            return await pictures.FillAsync([.. extraction.Blocks], cancellationToken);
        }

        await using var file = await blobs.OpenOriginalAsync(version.Original, cancellationToken);
        var parts = await extractor.ExtractAsync(name, file, cancellationToken);
        return await pictures.FillAsync([.. parts.SelectMany(part => part.Blocks)], cancellationToken);
    }

    /// <summary>The blocks that the catalog holds. None when the original has not been read.</summary>
    public async Task<IEnumerable<Block>> FindBlocksAsync(VersionRecord version, CancellationToken cancellationToken) =>
        (await FindAsync([version.Original], cancellationToken)).Values.SelectMany(extraction => extraction.Blocks);

    private static string OriginalOf(RunningJob job) => job.Record.Version!.Original;

    private static byte[] Compress(ExtractResponse extraction)
    {
        var bytes = extraction.ToByteArray();
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(bytes.Length)];
        BrotliEncoder.TryCompress(bytes, packed, out var length, quality: 1, window: 22);
        return packed[..length];
    }

    private static ExtractResponse Decompress(ExtractionRecord kept)
    {
        using var stream = new BrotliStream(new MemoryStream(kept.Data), CompressionMode.Decompress);
        return ExtractResponse.Parser.ParseFrom(stream);
    }

    private Task<Dictionary<string, ExtractResponse>> FindAsync(
        List<string> originals, CancellationToken cancellationToken) =>
        catalog.ReadAsync(db => db.Extractions
            .Where(kept => originals.Contains(kept.Original))
            .ToDictionaryAsync(kept => kept.Original, Decompress, cancellationToken));
}
