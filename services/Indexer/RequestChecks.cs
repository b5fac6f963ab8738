using System.Numerics.Tensors;
using FabricRag.Contracts;
using FabricRag.Contracts.Stages;
using Google.Protobuf;

namespace FabricRag.Indexer;

/// <summary>What every provider may take for granted.</summary>
internal static class RequestChecks
{
    private const int MostNames = 1_000;
    private const int MostCandidates = 10_000;

    public static void Check(ReplaceHeader header, IReadOnlyList<IndexedChunk> chunks)
    {
        CheckWrite(header.Document, header.Revision);
        CheckModel(header.Model);
        Require(chunks.Count == header.ChunkCount, "chunk_count", $"The header promised {header.ChunkCount} chunks, but {chunks.Count} came.");
        foreach (var chunk in chunks)
        {
            Require(chunk.Chunk is not null, "chunks", "A vector came without its chunk.");
            CheckVector(chunk.Vector, header.Model);
        }
    }

    public static void CheckWrite(string document, long revision)
    {
        Require(document.Length > 0, "document", "A document needs a name.");
        Require(revision >= 0, "revision", "A revision cannot be negative.");
    }

    public static void Check(GetRevisionsRequest request) =>
        Require(request.Documents.Count <= MostNames, "documents", $"Ask about at most {MostNames} documents at a time.");

    public static void Check(SearchFilter? filter) =>
        Require(filter is not { Where.Length: > 0 }, "filter", "A filter's 'where' must come parsed, as the condition.");

    public static void Check(FindRequest request)
    {
        Check(request.Filter);
        Require(request.Count is > 0 and <= MostCandidates, "count", $"The count must be from 1 to {MostCandidates}.");
        Require(request.Text.Length > 0 || !request.Vector.IsEmpty, "text", "A search needs words, a vector or both.");
        if (!request.Vector.IsEmpty)
        {
            CheckModel(request.Model);
            CheckVector(request.Vector, request.Model);
        }
    }

    private static void CheckModel(EmbeddingModel? model) =>
        Require(model is { Name.Length: > 0, Dimensions: > 0 }, "model", "Vectors need their model's name and dimensions.");

    private static void CheckVector(ByteString vector, EmbeddingModel model)
    {
        if (vector.Length != (long)model.Dimensions * sizeof(float) || !TensorPrimitives.IsFiniteAll(vector.AsFloats()))
        {
            throw DomainErrors.InvalidArgument("vector", $"A vector of {model.Name} must be {model.Dimensions} finite numbers.");
        }
    }

    private static void Require(bool condition, string field, string message)
    {
        if (!condition)
        {
            throw DomainErrors.InvalidArgument(field, message);
        }
    }
}
