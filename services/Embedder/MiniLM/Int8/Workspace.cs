using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The memory for one text's pass through the model, with a row for each token.</summary>
internal sealed unsafe class Workspace
{
    private readonly PinnedMemory _memory = new();

    public Workspace()
    {
        Hidden = _memory.Allocate<float>(MostTokens * Width);
        Quantized = _memory.Allocate<byte>(MostTokens * ExpandedWidth);
        RowScales = _memory.Allocate<RowScale>(MostTokens);
        Sums = _memory.Allocate<int>(MostTokens * ExpandedWidth);
        Row = _memory.Allocate<float>(ExpandedWidth);
        Queries = _memory.Allocate<int>(MostTokens * HeadPairs);
        Keys = _memory.Allocate<int>(MostTokens * HeadPairs);
        Values = _memory.Allocate<int>(MostTokens * HeadPairs);
        Scores = _memory.Allocate<int>(MostTokens * Attention.Rows);
        Attended = _memory.Allocate<int>(MostTokens * Attention.Rows);
    }

    /// <summary>What one layer hands to the next.</summary>
    public float* Hidden { get; }

    /// <summary>The input of the next matrix product.</summary>
    public byte* Quantized { get; }

    public RowScale* RowScales { get; }

    /// <summary>The output of the last matrix product.</summary>
    public int* Sums { get; }

    public float* Row { get; }

    /// <summary>One head's queries, in pairs of int16, as are its keys and values.</summary>
    public int* Queries { get; }

    public int* Keys { get; }

    public int* Values { get; }

    /// <summary>The scores of a few queries, and then their weights.</summary>
    public int* Scores { get; }

    /// <summary>The weighted sums of values for those queries.</summary>
    public int* Attended { get; }

    /// <summary>A byte q of the row stands for (q - Zero) * Step.</summary>
    public readonly record struct RowScale(float Step, float Zero);
}
