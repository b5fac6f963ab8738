using System.Numerics.Tensors;
using FabricRag.Embedder.MiniLM;
using FabricRag.Embedder.MiniLM.Int8;

namespace FabricRag.Embedder.Tests;

public sealed class Int8Tests
{
    private static readonly string Text = string.Concat(Enumerable.Range(1, 40).Select(day => $"On day {day} the ferry carried {day * 37} passengers, and was late. "));

    // Around the edges of attention's tiles, and going down again so that each text finds the last one's leftovers.
    private static readonly int[] Lengths = [2, 3, 5, 31, 32, 33, 512, 130, 17, 4];

    /// <summary>Whether to use AVX-512, for each choice that this processor has.</summary>
    public static TheoryData<bool> Widths => WideLanes.IsSupported ? [true, false] : [false];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Int8_agrees_with_the_packaged_graph_at_each_length_and_register_width(bool wide)
    {
        Assert.SkipUnless(Int8Encoder.Kernels.Count > 0, "This processor uses the float model.");
        using var exact = new FloatEncoder();
        var expected = Array.ConvertAll(Lengths, length => exact.Embed(Text, length));

        var weights = FloatWeights.ReadPackaged();
        foreach (var kernel in Int8Encoder.Kernels)
        {
            using Encoder int8 = wide ? new Int8Encoder<WideLanes>(kernel, weights) : new Int8Encoder<PortableLanes>(kernel, weights);
            var vectors = Array.ConvertAll(Lengths, length => int8.Embed(Text, length));

            Assert.All(expected.Zip(vectors), pair => Assert.InRange(TensorPrimitives.Dot(pair.First, pair.Second), 0.99, 1.001));
            Assert.All(Lengths.Zip(vectors).Reverse(), pair => Assert.Equal(pair.Second, int8.Embed(Text, pair.First)));
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Attention_is_close_to_its_definition_and_no_sum_overflows(bool wide)
    {
        var random = new Random(1);
        float Noise() => (4 * random.NextSingle()) - 2;

        // Equal tokens give every key the largest weight and the largest value at once.
        foreach (var (count, next) in new (int, Func<float>)[] { (512, () => 1), (512, () => -3), (1, Noise), (49, Noise) })
        {
            float[] tokens = [.. Enumerable.Range(0, count * Attention.Stride).Select(_ => next())];
            var expected = AttendLastToken(tokens, count);

            Attend(wide, tokens, count);

            var actual = tokens.Skip((count - 1) * Attention.Stride).Take(Shape.HeadWidth);
            Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 0.005));
        }
    }

    [Theory]
    [InlineData(-1000, 0)]
    [InlineData(-2, -0.0455003)]
    [InlineData(0, 0)]
    [InlineData(1, 0.8413447)]
    [InlineData(3, 2.9959503)]
    [InlineData(10, 10)]
    public void Gelu_is_close_to_its_true_values(float x, double expected) =>
        Assert.Equal(expected, PortableLanes.Largest(Functions.Gelu(PortableLanes.All(x))), 3e-4);

    [Fact]
    public void Gelu_is_never_below_the_least_that_quantizing_counts_on() => Assert.All(
        Enumerable.Range(0, 5000).Select(step => step * -0.001f),
        x => Assert.True(PortableLanes.Largest(Functions.Gelu(PortableLanes.All(x))) >= Functions.LeastGelu));

    [Theory]
    [MemberData(nameof(Widths))]
    public void Decay_is_close_to_its_true_values(bool wide) => Assert.All(Enumerable.Range(0, 1025), distance =>
    {
        var expected = short.MaxValue * Math.Pow(0.5, (double)distance / Functions.StepsPerHalving);
        var actual = wide ? Decay<WideLanes>(distance) : Decay<PortableLanes>(distance);
        Assert.Equal(expected, actual, 1 + (expected * 0.002));
    });

    private static unsafe short Decay<T>(int distance)
        where T : struct, ILanes<T>
    {
        var pairs = stackalloc float[T.Count];
        T.Store(T.Decay(T.All(Functions.Rounder), T.All(distance + Functions.Rounder)), pairs);
        return ((short*)pairs)[1];
    }

    private static unsafe void Attend(bool wide, float[] tokens, int count)
    {
        var space = new Workspace();
        fixed (float* first = tokens)
        {
            if (wide)
            {
                Attention.Apply<WideLanes>(first, count, space);
            }
            else
            {
                Attention.Apply<PortableLanes>(first, count, space);
            }
        }

        GC.KeepAlive(space);
    }

    /// <summary>The first head's output.</summary>
    private static double[] AttendLastToken(float[] tokens, int count)
    {
        float[] Part(int token, int part) =>
            tokens.AsSpan((token * Attention.Stride) + (part * Shape.Width), Shape.HeadWidth).ToArray();

        var weights = Enumerable.Range(0, count)
            .Select(token => TensorPrimitives.Dot(Part(count - 1, 0), Part(token, 1)))
            .Select(score => Math.Exp(score / Math.Sqrt(Shape.HeadWidth)))
            .ToList();
        return [.. Enumerable.Range(0, Shape.HeadWidth)
            .Select(i => weights.Select((weight, token) => weight * Part(token, 2)[i]).Sum() / weights.Sum())];
    }
}
