using System.Runtime.Intrinsics;
using CsCheck;
using FabricRag.Embedder.MiniLM.Int8;

namespace FabricRag.Embedder.Tests;

/// <summary>The kernel for Arm runs on every processor with its instruction written out, and on Arm with the real one.</summary>
public sealed class DotProductTests
{
    private const int Inputs = 24;
    private const int Outputs = 32;
    private const int MostRows = 12;

    private static readonly Gen<sbyte> Weight =
        Gen.OneOf(Gen.SByte[-127, 127], Gen.Const((sbyte)-127), Gen.Const((sbyte)127));

    private static readonly Gen<byte> Input =
        Gen.OneOf(Gen.Byte, Gen.Const(byte.MinValue), Gen.Const(byte.MaxValue));

    [Fact]
    public void Its_sums_are_those_of_plain_arithmetic() =>
        Gen.Select(Weight.Array[Inputs * Outputs], Input.Array[MostRows * Inputs], Gen.Int[1, MostRows]).ForAll(sample =>
        {
            var (matrix, rows, count) = sample;
            int SumAt(int row, int column) => Enumerable.Range(0, Inputs)
                .Sum(input => rows[(row * Inputs) + input] * matrix[(input * Outputs) + column]);
            int[] expected = [.. Enumerable.Range(0, count * Outputs).Select(at => SumAt(at / Outputs, at % Outputs))];

            Assert.Equal(expected, Multiply<PortableDot>(matrix, rows, count));
            if (ArmDot.IsSupported)
            {
                Assert.Equal(expected, Multiply<ArmDot>(matrix, rows, count));
            }
        });

    private static unsafe int[] Multiply<TDot>(sbyte[] matrix, byte[] rows, int count)
        where TDot : struct, IDot
    {
        using var product = new DotProduct<TDot>(matrix, Inputs, Outputs);
        var sums = stackalloc int[MostRows * Outputs];
        fixed (byte* first = rows)
        {
            product.Run(first, null, sums, count);
        }

        return new Span<int>(sums, count * Outputs).ToArray();
    }

    private readonly struct PortableDot : IDot
    {
        public static Vector128<int> Add(Vector128<int> sums, Vector128<sbyte> left, Vector128<sbyte> right)
        {
            for (var i = 0; i < Vector128<sbyte>.Count; i++)
            {
                sums = sums.WithElement(i / 4, sums[i / 4] + (left[i] * right[i]));
            }

            return sums;
        }
    }
}
