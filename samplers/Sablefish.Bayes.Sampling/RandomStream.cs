using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace Sablefish.Bayes.Sampling;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021). <see cref="Random"/> will not do: its algorithm may change between
/// runtimes, and its state cannot be saved.
/// </summary>
internal sealed class RandomStream
{
    private ulong s0,
        s1,
        s2,
        s3;
    private double spareNormal = double.NaN;

    /// <summary>Hashes the labels, so that no two (seed, model, purpose, index) share a stream.</summary>
    public RandomStream(long seed, string model, string purpose, long index = 0)
    {
        string labels = FormattableString.Invariant($"{seed}\0{model}\0{purpose}\0{index}");
        ReadOnlySpan<byte> hash = SHA256.HashData(Encoding.UTF8.GetBytes(labels));
        s0 = BinaryPrimitives.ReadUInt64LittleEndian(hash);
        s1 = BinaryPrimitives.ReadUInt64LittleEndian(hash[8..]);
        s2 = BinaryPrimitives.ReadUInt64LittleEndian(hash[16..]);
        s3 = BinaryPrimitives.ReadUInt64LittleEndian(hash[24..]);
    }

    /// <summary>Goes on from another's <see cref="State"/>.</summary>
    public RandomStream(ulong[] state)
    {
        (s0, s1, s2, s3) = (state[0], state[1], state[2], state[3]);
        spareNormal = BitConverter.UInt64BitsToDouble(state[4]);
    }

    public ulong[] State => [s0, s1, s2, s3, BitConverter.DoubleToUInt64Bits(spareNormal)];

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    public int Below(int count) => (int)Math.BigMul(Next(), (ulong)count, out _);

    /// <summary>A standard normal deviate, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        double spare = spareNormal;
        spareNormal = double.NaN;
        if (!double.IsNaN(spare))
            return spare;

        double x,
            y,
            square;
        do
        {
            x = 2 * Uniform() - 1;
            y = 2 * Uniform() - 1;
            square = x * x + y * y;
        } while (square is >= 1 or 0);
        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        spareNormal = y * scale;
        return x * scale;
    }

    public void FillNormal(Span<double> values)
    {
        foreach (ref double value in values)
            value = Normal();
    }

    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }
}
