using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static FabricRag.Embedder.MiniLM.Shape;

namespace FabricRag.Embedder.MiniLM.Int8;

/// <summary>The model with int8 matrix products.</summary>
internal abstract class Int8Encoder : Encoder
{
    /// <summary>The kernels that are exact on this processor, fastest first.</summary>
    public static IReadOnlyList<Kernel> Kernels { get; } = [.. Enum.GetValues<Kernel>().Where(IsExact)];

    public static Int8Encoder Create(Kernel kernel, FloatWeights weights) =>
        WideLanes.IsSupported ? new Int8Encoder<WideLanes>(kernel, weights) : new Int8Encoder<PortableLanes>(kernel, weights);

    /// <summary>Runs the model on tokens of the given types. With no types, all have the first.</summary>
    public abstract float[] Run(ReadOnlySpan<int> ids, ReadOnlySpan<int> types, Func<ReadOnlySpan<float>, float[]> read);

    protected override float[] Run(ReadOnlySpan<int> ids, Func<ReadOnlySpan<float>, float[]> read) => Run(ids, [], read);

    private static bool IsExact(Kernel kernel) => kernel switch
    {
        Kernel.Avx2 => Avx2.IsSupported,
        Kernel.ArmDot => ArmDot.IsSupported,
        _ => OnnxProduct.IsExact(),
    };
}

/// <summary>Does all that lies between two products in one sweep, with vectors of one width.</summary>
internal sealed unsafe class Int8Encoder<T>(Kernel kernel, FloatWeights weights) : Int8Encoder
    where T : struct, ILanes<T>
{
    private readonly Weights _weights = new(kernel, weights);
    private readonly ConcurrentStack<Workspace> _idle = new();

    public override void Dispose() => _weights.Dispose();

    public override float[] Run(ReadOnlySpan<int> ids, ReadOnlySpan<int> types, Func<ReadOnlySpan<float>, float[]> read)
    {
        var space = _idle.TryPop(out var idle) ? idle : new();
        LookUp(ids, types, space);
        foreach (var layer in _weights.Layers)
        {
            Attend(layer.QueryKeyValue, ids.Length, space);
            AddToHidden(layer.AttentionOutput, layer.AttentionNorm, ids.Length, space);
            Expand(layer.Expand, ids.Length, space);
            AddToHidden(layer.Contract, layer.OutputNorm, ids.Length, space);
        }

        var vector = read(new(space.Hidden, ids.Length * Width));
        _idle.Push(space);
        return vector;
    }

    private static void Multiply(Dense dense, int count, Workspace space) => dense.Product.Run(space.Quantized, space.RowScales, space.Sums, count);

    private static void Dequantize(Dense dense, int token, Workspace space, float* target) =>
        Rows<T>.Dequantize(dense, space.Sums + (token * dense.Outputs), space.RowScales[token], target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Attend(Dense dense, int count, Workspace space)
    {
        Multiply(dense, count, space);
        var tokens = (float*)space.Sums;
        for (var token = 0; token < count; token++)
        {
            Dequantize(dense, token, space, tokens + (token * Attention.Stride));
        }

        Attention.Apply<T>(tokens, count, space);
        QuantizeRows(tokens, Attention.Stride, count, space);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Dense dense, int count, Workspace space)
    {
        Multiply(dense, count, space);
        for (var token = 0; token < count; token++)
        {
            var high = Rows<T>.Activate(dense, space.Sums + (token * ExpandedWidth), space.RowScales[token], space.Row);
            var target = space.Quantized + (token * ExpandedWidth);
            space.RowScales[token] = Rows<T>.Quantize(
                space.Row, ExpandedWidth, (Functions.LeastGelu, high), LeastStep(space.Row, ExpandedWidth), target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToHidden(Dense dense, Norm norm, int count, Workspace space)
    {
        Multiply(dense, count, space);
        for (var token = 0; token < count; token++)
        {
            Dequantize(dense, token, space, space.Row);
            Rows<T>.AddAndNormalize(space.Hidden + (token * Width), space.Row, norm);
        }

        QuantizeRows(space.Hidden, Width, count, space);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QuantizeRows(float* rows, int stride, int count, Workspace space)
    {
        for (var token = 0; token < count; token++)
        {
            var row = rows + (token * stride);
            space.RowScales[token] = Rows<T>.Quantize(row, Width, LeastStep(row, Width), space.Quantized + (token * Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LeastStep(float* row, int length) => kernel == Kernel.Avx2 ? Avx2Limits.LeastStep(row, length) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(ReadOnlySpan<int> ids, ReadOnlySpan<int> types, Workspace space)
    {
        for (var token = 0; token < ids.Length; token++)
        {
            var type = types.IsEmpty ? 0 : types[token];
            _weights.TokenTypes.AsSpan(type * Width, Width).CopyTo(new Span<float>(space.Row, Width));
            TensorPrimitives.Add(
                _weights.Words.Floats.Slice(ids[token] * Width, Width),
                _weights.Positions.AsSpan(token * Width, Width),
                new Span<float>(space.Hidden + (token * Width), Width));
            Rows<T>.AddAndNormalize(space.Hidden + (token * Width), space.Row, _weights.EmbeddingNorm);
        }

        QuantizeRows(space.Hidden, Width, ids.Length, space);
    }
}
