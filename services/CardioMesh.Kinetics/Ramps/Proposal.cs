using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>How likely each VO2 is to be a threshold.</summary>
internal sealed class Proposal
{
    private readonly double[] candidates;
    private readonly double[] weights;
    private readonly double[] cumulative;

    /// <param name="candidates">Evenly spaced, and rising.</param>
    /// <param name="evidence">The log likelihood of each.</param>
    /// <param name="prior">The density of each, or null to favour none.</param>
    public Proposal(double[] candidates, double[] evidence, double[]? prior)
    {
        this.candidates = candidates;
        var best = evidence.Max();
        weights = Normalized([.. evidence.Select((each, i) => Math.Exp(each - best) * (prior?[i] ?? 1))]);
        var sum = 0.0;
        cumulative = Array.ConvertAll(weights, weight => (sum += weight) - weight / 2);
        PriorShare = prior is null ? 0 : Math.Min(1, Variance(weights) / Variance(Normalized(prior)));
    }

    public double Median => Quantile(0.5);

    /// <summary>The prior's share of the precision, from 0 to 1.</summary>
    public double PriorShare { get; }

    /// <summary>A person's reading moves the value. It cannot narrow the interval, which the data gave.</summary>
    public Estimate Around(double value)
    {
        var error = Math.Sqrt(MeanSquare(weights, value));
        return new()
        {
            Value = value,
            Unit = "mL/min",
            StandardError = error,
            RelativeError = 100 * error / value,
            Low = Math.Min(Quantile(0.025), value),
            High = Math.Max(Quantile(0.975), value),
        };
    }

    private static double[] Normalized(double[] values)
    {
        var total = values.Sum();
        return Array.ConvertAll(values, value => value / total);
    }

    private double Quantile(double share) => Resampler.Linear.At(cumulative, candidates, [share])[0];

    private double Variance(double[] of) => MeanSquare(of, candidates.Zip(of, (each, weight) => each * weight).Sum());

    private double MeanSquare(double[] of, double centre) =>
        candidates.Zip(of, (each, weight) => weight * (each - centre) * (each - centre)).Sum();
}
