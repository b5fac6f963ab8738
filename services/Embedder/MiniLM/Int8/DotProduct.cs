using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The product for processors whose dot-product instruction takes two signed operands, as Arm's does.</summary>
/// <remarks>Taking 128 off each byte of a row makes it signed, and each sum starts with what that takes away.</remarks>
internal sealed unsafe class DotProduct<TDot> : IMatrixProduct
    where TDot : struct, IDot
{
    private const int TileRows = 4;
    private const int TileColumns = 16;

    // A step is four inputs of a tile's columns.
    private const int StepBytes = 4 * TileColumns;

    private readonly PinnedMemory _memory = new();
    private readonly sbyte* _packed;
    private readonly int* _firstSums;
    private readonly int _inputs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DotProduct(ReadOnlySpan<sbyte> matrix, int inputs, int outputs)
    {
        (_inputs, ColumnSums) = (inputs, new float[outputs]);
        _packed = _memory.Allocate<sbyte>(matrix.Length);
        _firstSums = _memory.Allocate<int>(outputs);
        for (var input = 0; input < inputs; input++)
        {
            for (var column = 0; column < outputs; column++)
            {
                var weight = matrix[(input * outputs) + column];
                var step = _packed + (column / TileColumns * TileColumns * inputs) + (input / 4 * StepBytes);
                step[(column % TileColumns * 4) + (input % 4)] = weight;
                _firstSums[column] += 128 * weight;
                ColumnSums[column] += weight;
            }
        }
    }

    public float[] ColumnSums { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(byte* rows, Workspace.RowScale* scales, int* sums, int count)
    {
        var outputs = ColumnSums.Length;
        for (var column = 0; column < outputs; column += TileColumns)
        {
            var weights = _packed + (column * _inputs);
            for (var row = 0; row < count; row += TileRows)
            {
                var target = sums + (row * outputs) + column;
                MultiplyTile(rows + (row * _inputs), _inputs, weights, _firstSums + column, target, outputs);
            }
        }
    }

    public void Dispose()
    {
    }

    /// <summary>Sixteen sums and four registers of weights, which Arm's 32 registers hold with room to spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyTile(byte* rows, nint inputs, sbyte* weights, int* firstSums, int* sums, nint outputs)
    {
        var a = RowSums.Load(firstSums);
        var (b, c, d) = (a, a, a);
        for (var end = rows + inputs; rows < end; rows += 4, weights += StepBytes)
        {
            a.Add(rows, weights);
            b.Add(rows + inputs, weights);
            c.Add(rows + (2 * inputs), weights);
            d.Add(rows + (3 * inputs), weights);
        }

        a.Store(sums);
        b.Store(sums + outputs);
        c.Store(sums + (2 * outputs));
        d.Store(sums + (3 * outputs));
    }

    /// <summary>One row's sums for the columns of a tile.</summary>
    private struct RowSums
    {
        private Vector128<int> _first, _second, _third, _fourth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static RowSums Load(int* sums) => new()
        {
            _first = Vector128.Load(sums),
            _second = Vector128.Load(sums + 4),
            _third = Vector128.Load(sums + 8),
            _fourth = Vector128.Load(sums + 12),
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(byte* fourInputs, sbyte* weights)
        {
            var signed = Vector128.Create(*(int*)fourInputs).AsSByte() ^ Vector128.Create(sbyte.MinValue);
            _first = TDot.Add(_first, signed, Vector128.Load(weights));
            _second = TDot.Add(_second, signed, Vector128.Load(weights + 16));
            _third = TDot.Add(_third, signed, Vector128.Load(weights + 32));
            _fourth = TDot.Add(_fourth, signed, Vector128.Load(weights + 48));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(int* sums)
        {
            _first.Store(sums);
            _second.Store(sums + 4);
            _third.Store(sums + 8);
            _fourth.Store(sums + 12);
        }
    }
}
