using System.Buffers;
using System.Numerics;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Rewrites a series of numbers, to the last bit, as small whole numbers that compress well. Arithmetic on whole
/// numbers wraps around, so it holds for any input.
/// </summary>
internal static class Columns
{
    private const int Probes = 32;

    // Each is exact as a double, so a whole number divided by it is the double that its decimal text parses to.
    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];

    private enum Coding
    {
        /// <summary>The doubles' own bits, for computed values.</summary>
        Bits,

        /// <summary>
        /// Short decimals as whole numbers, and how many last bits each is off, which is mostly none.
        /// </summary>
        Decimals,

        /// <summary>
        /// Ranks among the few levels that occur, as from a converter whose step is no short decimal.
        /// </summary>
        Levels,
    }

    /// <summary>As first or second differences, whichever are shorter.</summary>
    public static void WriteIntegers(this ArrayBufferWriter<byte> writer, ReadOnlySpan<long> numbers)
    {
        var saving = 0L;
        for (var i = 2; i < numbers.Length; i++)
        {
            var step = numbers[i] - numbers[i - 1];
            saving += BitsOf(step) - BitsOf(step - (numbers[i - 1] - numbers[i - 2]));
        }

        writer.WriteVarint(numbers.Length);
        writer.WriteVarint(saving > 0 ? 2 : 1);
        var (last, lastStep) = (0L, 0L);
        foreach (var number in numbers)
        {
            writer.WriteVarint(number - last - lastStep);
            (last, lastStep) = (number, saving > 0 ? number - last : 0);
        }

        static int BitsOf(long number) => 64 - BitOperations.LeadingZeroCount((ulong)((number << 1) ^ (number >> 63)));
    }

    public static long[] ReadIntegers(this ref ReadOnlySpan<byte> bytes)
    {
        var numbers = new long[bytes.ReadVarint()];
        var (order, last, lastStep) = (bytes.ReadVarint(), 0L, 0L);
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = last + lastStep + bytes.ReadVarint();
            (last, lastStep) = (numbers[i], order == 2 ? numbers[i] - last : 0);
        }

        return numbers;
    }

    public static void WriteDoubles(this ArrayBufferWriter<byte> writer, double[] values)
    {
        if (DecimalsOf(values) is { } decimals)
        {
            var scale = PowersOfTen[decimals];
            var scaled = Array.ConvertAll(values, value => Scaled(value, scale));
            writer.WriteVarint((int)Coding.Decimals);
            writer.WriteVarint(decimals);
            writer.WriteIntegers(scaled);
            for (var i = 0; i < values.Length; i++)
            {
                writer.WriteVarint(Remainder(values[i], scaled[i], scale));
            }

            return;
        }

        var bits = Array.ConvertAll(values, BitConverter.DoubleToInt64Bits);
        var levels = bits.Distinct().ToArray();
        var hasLevels = levels.Length < values.Length / 2;
        writer.WriteVarint((int)(hasLevels ? Coding.Levels : Coding.Bits));
        if (hasLevels)
        {
            Array.Sort(Array.ConvertAll(levels, BitConverter.Int64BitsToDouble), levels);
            var ranks = levels.Index().ToDictionary(level => level.Item, level => (long)level.Index);
            writer.WriteIntegers(levels);
            bits = Array.ConvertAll(bits, level => ranks[level]);
        }

        writer.WriteIntegers(bits);
    }

    public static double[] ReadDoubles(this ref ReadOnlySpan<byte> bytes)
    {
        switch ((Coding)bytes.ReadVarint())
        {
            case Coding.Decimals:
                var scale = PowersOfTen[bytes.ReadVarint()];
                var values = Array.ConvertAll(bytes.ReadIntegers(), scaled => scaled / scale);
                foreach (ref var value in values.AsSpan())
                {
                    value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) + bytes.ReadVarint());
                }

                return values;
            case Coding.Levels:
                var levels = Array.ConvertAll(bytes.ReadIntegers(), BitConverter.Int64BitsToDouble);
                return Array.ConvertAll(bytes.ReadIntegers(), rank => levels[rank]);
            default:
                return Array.ConvertAll(bytes.ReadIntegers(), BitConverter.Int64BitsToDouble);
        }
    }

    /// <summary>The fewest decimal places that hold nearly all of some values, spread over the series.</summary>
    private static int? DecimalsOf(double[] values)
    {
        // An odd stride, so that it does not meet only the round ones among regular times.
        var stride = (values.Length / Probes * 2 / 3) | 1;
        stride += stride % 5 == 0 ? 2 : 0;
        for (var decimals = 0; decimals < PowersOfTen.Length; decimals++)
        {
            var (scale, probed, missed) = (PowersOfTen[decimals], 0, 0);
            for (var i = 0; i < values.Length; i += stride, probed++)
            {
                missed += Remainder(values[i], Scaled(values[i], scale), scale) is > -64 and < 64 ? 0 : 1;
            }

            if (missed <= probed / Probes)
            {
                return decimals;
            }
        }

        return null;
    }

    private static long Scaled(double value, double scale) => (long)Math.Round(value * scale);

    private static long Remainder(double value, long scaled, double scale) =>
        BitConverter.DoubleToInt64Bits(value) - BitConverter.DoubleToInt64Bits(scaled / scale);
}
