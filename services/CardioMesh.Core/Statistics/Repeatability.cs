using CardioMesh.V1;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace CardioMesh.Core.Statistics;

/// <summary>How well repeats agree, from the mean squares of subjects by repeats.</summary>
public sealed class Repeatability
{
    private const string Test = "Repeatability";

    private readonly int subjects;
    private readonly int repeats;
    private readonly double betweenSubjects;
    private readonly double betweenRepeats;
    private readonly double error;

    /// <param name="repeats">For each of two or more, the values of the same subjects in the same order.</param>
    public Repeatability(IReadOnlyList<double[]> repeats)
    {
        Sample.RequireRepeated(repeats, Test);
        (subjects, this.repeats) = (repeats[0].Length, repeats.Count);
        var centred = repeats.Select(repeat => Sample.Centred(repeat)).ToList();
        double[] levels =
            [.. Enumerable.Range(0, subjects).Select(subject => centred.Average(repeat => repeat[subject]))];
        betweenSubjects = repeats.Count * Sample.Variance(levels);
        betweenRepeats = subjects * Sample.Variance([.. repeats.Select(repeat => Sample.Mean(repeat))]);
        error = centred.Sum(repeat => Distance.SSD(repeat, levels)) / ErrorFreedom;
        var size = repeats.Max(repeat => repeat.Max(Math.Abs));
        Sample.RequireSpread(Math.Min(error, betweenSubjects), Test, size);
    }

    private double ErrorFreedom => (subjects - 1.0) * (repeats - 1);

    /// <summary>ICC(2,1), with the approximate interval of Shrout and Fleiss (1979).</summary>
    public Estimate Icc()
    {
        double n = subjects, k = repeats;
        var rest = k * betweenRepeats + (k * n - k - n) * error;
        double IccAt(double scale) => n * (scale * betweenSubjects - error) / (rest + n * scale * betweenSubjects);

        var icc = IccAt(1);
        var (ofRepeats, ofError) = (k * icc * betweenRepeats / error, n * (1 + (k - 1) * icc) - k * icc);
        var freedom =
            ErrorFreedom * Math.Pow(ofRepeats + ofError, 2) / ((n - 1) * ofRepeats * ofRepeats + ofError * ofError);
        var (low, high) = (IccAt(1 / CriticalF(n - 1, freedom)), IccAt(CriticalF(freedom, n - 1)));
        return low <= icc && icc <= high ? new() { Value = icc, Low = low, High = high } : Estimates.ValueOnly(icc, "");
    }

    /// <summary>Hopkins's (2000), with the interval of a standard deviation.</summary>
    public Estimate TypicalError(string unit) => new()
    {
        Value = Math.Sqrt(error),
        Unit = unit,
        StandardError = Math.Sqrt(error / (2 * ErrorFreedom)),
        Low = Math.Sqrt(error * ErrorFreedom / ChiSquared.InvCDF(ErrorFreedom, 0.975)),
        High = Math.Sqrt(error * ErrorFreedom / ChiSquared.InvCDF(ErrorFreedom, 0.025)),
    };

    public Estimate SmallestDetectableChange(string unit) => TypicalError(unit).Times(1.96 * Constants.Sqrt2, unit);

    /// <summary>MathNet's own inverse looks no further than 1,000, which few subjects exceed.</summary>
    private static double CriticalF(double freedom, double errorFreedom)
    {
        double Excess(double logF) => Tails.AboveF(Math.Exp(logF), freedom, errorFreedom) - 0.025;

        return freedom > 0 && errorFreedom > 0 && Bisection.TryFindRoot(Excess, -20, 60, 1e-10, 100, out var root)
            ? Math.Exp(root)
            : double.NaN;
    }
}
