namespace CardioMesh.Core.Statistics;

/// <summary>
/// Draws each estimate towards the mean of all, the further the larger its standard error. It is the normal
/// hierarchical model of Gelman and others (2013, section 5.4), averaged over the spread between subjects.
/// </summary>
/// <remarks>It gives no intervals. They would take the errors as exact, and are too narrow for fitted ones.</remarks>
public static class Shrinkage
{
    private const int Spreads = 400;

    /// <param name="errors">Above zero.</param>
    public static double[] Of(double[] values, double[] errors)
    {
        Sample.Require(values, 5, "Drawing values towards the cohort");

        // A time constant that came out short also gets a small error, and such values would drag the mean down. Where
        // errors are more alike as shares of their values, logarithms are free of that.
        double[] shares = [.. errors.Zip(values, (error, value) => error / value)];
        return values.Min() > 0 && Sample.Variance(Logs(shares)) < Sample.Variance(Logs(errors))
            ? Array.ConvertAll(PosteriorMeans(Logs(values), shares), Math.Exp)
            : PosteriorMeans(values, errors);

        static double[] Logs(double[] of) => Array.ConvertAll(of, Math.Log);
    }

    private static double[] PosteriorMeans(double[] values, double[] errors)
    {
        // The prior on the spread is flat. The grid is finer near zero, and its weights make up for that.
        var reach = 10 * Math.Sqrt(Sample.Variance(values) + errors.Min() * errors.Min());
        var spreads = Enumerable.Range(0, Spreads).Select(step => (step + 0.5) / Spreads)
            .Select(share => Given(reach * share * share, logPrior: Math.Log(share)))
            .ToList();
        var best = spreads.Max(spread => spread.LogWeight);
        var weights = spreads.ConvertAll(spread => Math.Exp(spread.LogWeight - best));
        return [.. values.Zip(errors, Posterior)];

        Spread Given(double sd, double logPrior)
        {
            var weighted =
                values.Zip(errors, (value, error) => (Value: value, Precision: 1 / (error * error + sd * sd)));
            var total = weighted.Sum(one => one.Precision);
            var mean = weighted.Sum(one => one.Value * one.Precision) / total;
            var fit = weighted.Sum(one => Math.Log(one.Precision) - one.Precision * Math.Pow(one.Value - mean, 2));
            return new(sd * sd, mean, logPrior + (fit - Math.Log(total)) / 2);
        }

        double Posterior(double value, double error) =>
            spreads.Zip(weights, (spread, weight) => weight * spread.Pull(value, error)).Sum() / weights.Sum();
    }

    private sealed record Spread(double Variance, double Mean, double LogWeight)
    {
        public double Pull(double value, double error) =>
            double.Lerp(value, Mean, error * error / (error * error + Variance));
    }
}
