using System.Collections.Concurrent;
using FabricRag.Contracts.Stages;
using FabricRag.Pipeline.Catalog;
using FabricRag.Pipeline.Documents;
using FabricRag.Pipeline.Jobs;
using FabricRag.Pipeline.Stages;
using FabricRag.Pipeline.Tables;
using Microsoft.EntityFrameworkCore;

namespace FabricRag.Pipeline.Ingestion;

/// <summary>Takes a version of each document in a batch through the stages: extract, chunk, embed, index.</summary>
internal sealed class IngestRunner(
    Extractions extractions,
    ChunkerStage chunker,
    RowChunker rows,
    EmbedderStage embedder,
    ChunkEmbedder vectors,
    IndexerStage indexer) : IJobRunner
{
    public JobKind Kind => JobKind.Ingest;

    public async Task RunAsync(RunningBatch batch, CancellationToken cancellationToken)
    {
        var collection = batch.Active[0].Record.Document!.Collection;
        var model = await embedder.GetModelAsync(cancellationToken);
        collection.RequireModel(model);

        var drafts = await SplitAsync(batch, model, cancellationToken);
        foreach (var draft in drafts.Where(draft => draft.Chunks.Count == 0))
        {
            var reasons = draft.Summary.Warnings.Take(3).Prepend("The file holds no text.");
            draft.Job.Fail(DomainErrors.FailedPrecondition(string.Join(' ', reasons)));
        }

        await vectors.EmbedAsync(drafts.FindAll(draft => draft.Job.IsActive), model, cancellationToken);

        drafts.RemoveAll(draft => !draft.Job.IsActive);
        foreach (var draft in drafts)
        {
            draft.Job.Report(JobStage.Index);
            draft.Job.RecordResultAsync = (db, row) => RecordAsync(db, row, draft, model);
        }

        await batch.BeginCommitAsync();
        await indexer.ReplaceAsync(
            drafts.ToDictionary(draft => draft.Job, draft => ToRequest(draft, model)), cancellationToken);
    }

    private static ReplaceRequest ToRequest(Draft draft, EmbeddingModel model)
    {
        var (job, settings) = (draft.Job.Record, draft.Job.Record.Version!.Settings);
        return new()
        {
            Header = new()
            {
                Collection = job.CollectionName,
                Document = job.DocumentName,
                Revision = job.Sequence,
                Title = draft.Summary.Title,
                Tags = { settings.Tags },
                Metadata = { settings.Metadata },
                Readers = { settings.Readers },
                SourceUrl = settings.SourceUrl,
                Model = model,
                ChunkCount = draft.Chunks.Count,
                TraceParent = draft.Job.TraceParent,
            },
            Chunks = { draft.Chunks },
        };
    }

    private static async Task RecordAsync(CatalogContext db, JobRecord row, Draft draft, EmbeddingModel model)
    {
        // A reindex may have given the collection another model since.
        if (row.Document!.Collection.EmbeddingModel.Length == 0)
        {
            row.Document.Collection.EmbeddingModel = model.Identity();
        }

        await db.PublishAsync(row, draft.Summary, draft.Chunks.Count);
        if (draft.HasKeptVectors)
        {
            await db.Embeddings.Where(embedding => embedding.DocumentId == row.DocumentId).ExecuteDeleteAsync();
        }
    }

    private static bool IsByRows(RunningJob job) => job.Record.Version!.Settings.RowTemplate.Length > 0;

    private async Task<List<Draft>> SplitAsync(
        RunningBatch batch, EmbeddingModel model, CancellationToken cancellationToken)
    {
        batch.Active.ForEach(job => job.Report(JobStage.Extract));
        ConcurrentQueue<Draft> tables = [];
        await batch.ForEachAsync(batch.Active.Where(IsByRows), async job =>
        {
            var (summary, chunks) = await rows.ReadAsync(
                job.Record.DocumentName, job.Record.Version!, model, cancellationToken);
            tables.Enqueue(new(job, summary, chunks));
        });

        var extracted = await extractions.ReadAsync(
            batch, batch.Active.FindAll(job => !IsByRows(job)), cancellationToken);

        Dictionary<RunningJob, SplitRequest> documents = [];
        foreach (var (job, extraction) in extracted)
        {
            job.Report(JobStage.Chunk);
            var header = new SplitHeader
            {
                Document = job.Record.DocumentName,
                Title = extraction.Summary.Title,
                Chunking = job.Record.Version!.Settings.Chunking,
                Model = model,
                TraceParent = job.TraceParent,
            };
            documents[job] = new() { Header = header, Blocks = { extraction.Blocks } };
        }

        var split = await chunker.SplitAsync(documents, cancellationToken);
        return [.. tables, .. split.Select(pair => new Draft(pair.Key, extracted[pair.Key].Summary, pair.Value))];
    }
}
