using System.Numerics.Tensors;

namespace CardioMesh.Core.Statistics;

/// <summary>The moments and the checks that the tests share.</summary>
internal static class Sample
{
    /// <summary>Past this, sums of squares and their products could overflow.</summary>
    private const double Largest = 1e50;

    /// <summary>A spread below this share of the values' size is rounding error.</summary>
    private const double Resolution = 1e-13;

    public static double Mean(ReadOnlySpan<double> values) => TensorPrimitives.Average(values);

    /// <summary>The sum of squared distances from the mean: exactly zero where all values are equal.</summary>
    public static double Scatter(ReadOnlySpan<double> values) => TensorPrimitives.SumOfSquares<double>(Centred(values));

    public static double Variance(ReadOnlySpan<double> values) => Scatter(values) / (values.Length - 1);

    public static double[] Centred(ReadOnlySpan<double> values)
    {
        var centred = new double[values.Length];
        TensorPrimitives.Subtract(values, values[0], centred);
        TensorPrimitives.Subtract(centred, Mean(centred), centred);
        return centred;
    }

    /// <summary>Each of the first less its partner, with those that differ by rounding alone made equal.</summary>
    /// <remarks>In binary, 1.1 - 1.0 is not 2.1 - 2.0. Left so, they would break a tie or pass for a spread.</remarks>
    public static double[] Differences(
        ReadOnlySpan<double> first, ReadOnlySpan<double> second, int atLeast, string test)
    {
        RequirePairs(first, second, atLeast, test);
        var (differences, sizes) = (new double[first.Length], new double[first.Length]);
        TensorPrimitives.Subtract(first, second, differences);
        TensorPrimitives.Abs<double>(differences, sizes);
        var order = Enumerable.Range(0, sizes.Length).ToArray();
        Array.Sort(sizes, order);

        var (level, levelRoundoff) = (0.0, 0.0);
        foreach (var (size, pair) in sizes.Zip(order))
        {
            var roundoff = 1e-15 * Math.Max(Math.Abs(first[pair]), Math.Abs(second[pair]));
            if (size - level > roundoff + levelRoundoff)
            {
                (level, levelRoundoff) = (size, roundoff);
            }

            differences[pair] = level == 0 ? 0 : Math.CopySign(level, differences[pair]);
        }

        return differences;
    }

    public static void Require(ReadOnlySpan<double> values, int atLeast, string test)
    {
        if (values.Length < atLeast)
        {
            throw TooFew($"{test} needs {atLeast} or more values and has {values.Length}.");
        }

        if (values.Length > 0 && !(Math.Abs(TensorPrimitives.MaxMagnitude(values)) <= Largest))
        {
            throw RefusalException.BadData(
                "NOT_FINITE", $"{test} needs finite numbers within ±1e50. Leave out or rescale the others.");
        }
    }

    public static void RequirePairs(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int atLeast, string test)
    {
        if (first.Length != second.Length)
        {
            throw RefusalException.BadData(
                "UNPAIRED", $"{test} needs pairs, and has {first.Length} against {second.Length}. Match them up.");
        }

        Require(first, atLeast, test);
        Require(second, atLeast, test);
    }

    /// <summary>Two or more conditions, each with a value of the same two or more subjects.</summary>
    public static void RequireRepeated(IReadOnlyList<double[]> conditions, string test)
    {
        if (conditions.Count < 2)
        {
            throw TooFew($"{test} needs 2 or more groups and has {conditions.Count}.");
        }

        foreach (var condition in conditions)
        {
            RequirePairs(conditions[0], condition, 2, test);
        }
    }

    /// <param name="size">The magnitude of the values that the variance came from.</param>
    public static void RequireSpread(double variance, string test, double size = 0)
    {
        if (!(Math.Sqrt(variance) > Math.Max(Resolution * size, 1 / Largest)))
        {
            throw RefusalException.BadData(
                "NO_VARIATION", $"{test} is undefined, because the values do not vary. Choose a quantity that does.");
        }
    }

    public static RefusalException TooFew(string cause) =>
        RefusalException.BadData("TOO_FEW_VALUES", $"{cause} Add more.");
}
