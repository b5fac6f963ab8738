using System.Numerics;
using System.Runtime.CompilerServices;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>A linear layer in int8, with a scale for each output.</summary>
internal sealed unsafe class Dense : IDisposable
{
    private readonly PinnedMemory _memory = new();

    public Dense(Kernel kernel, Linear layer)
    {
        Outputs = layer.Outputs;
        var scales = new float[Outputs];
        if (kernel == Kernel.Avx2)
        {
            Avx2Limits.RaiseScales(layer.Matrix, scales);
        }

        var matrix = Quantize(layer.Matrix, scales);
        Product = kernel switch
        {
            Kernel.Avx2 => new Avx2Product(matrix, layer.Inputs, Outputs),
            Kernel.ArmDot => new DotProduct<ArmDot>(matrix, layer.Inputs, Outputs),
            _ => new OnnxProduct(matrix, layer.Inputs, Outputs),
        };
        Biases = _memory.Copy(layer.Biases);
        Scales = _memory.Copy(scales);
        ColumnSums = _memory.Copy(Product.ColumnSums);
    }

    public int Outputs { get; }

    public IMatrixProduct Product { get; }

    public float* Biases { get; }

    public float* Scales { get; }

    /// <inheritdoc cref="IMatrixProduct.ColumnSums"/>
    public float* ColumnSums { get; }

    public void Dispose() => Product.Dispose();

    /// <summary>Raises each column's scale until its largest weight fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static sbyte[] Quantize(float[] weights, float[] scales)
    {
        var (width, lanes) = (scales.Length, Vector<float>.Count);
        for (var row = 0; row < weights.Length; row += width)
        {
            for (var column = 0; column < width; column += lanes)
            {
                var needed = Vector.Abs(new Vector<float>(weights, row + column)) * (1f / sbyte.MaxValue);
                Vector.MaxNative(new Vector<float>(scales, column), needed).CopyTo(scales, column);
            }
        }

        var matrix = new sbyte[weights.Length];
        for (var row = 0; row < weights.Length; row += width)
        {
            for (var column = 0; column < width; column += 4 * lanes)
            {
                var low = Vector.Narrow(Steps(row, column), Steps(row, column + lanes));
                var high = Vector.Narrow(Steps(row, column + (2 * lanes)), Steps(row, column + (3 * lanes)));
                Vector.Narrow(low, high).CopyTo(matrix, row + column);
            }
        }

        return matrix;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<int> Steps(int row, int column) => Vector.ConvertToInt32Native(
            Vector.Round(new Vector<float>(weights, row + column) / new Vector<float>(scales, column)));
    }
}
