using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Results;

/// <summary>
/// How sure a gain is. Samples 0.3 s apart are far from independent, so the work is done on means over 10 s. The slower
/// waves and the drift that remain in them are estimated as serial noise.
/// </summary>
internal static class GainInterval
{
    /// <summary>
    /// The search picks the dynamics that fit best, and a few minutes understate a drift. Set by simulating subjects
    /// with no response, so that about one in twenty seems to have one.
    /// </summary>
    private const double Widening = 1.8;

    private const int LeastBlocks = 12;

    /// <summary>The block in which the input moves, and the two after it.</summary>
    private const int UnsettledBlocks = 3;

    public static Estimate Of(TransferFunction model, double[] input, double[] output, string unit)
    {
        var count = Math.Max(output.Length / Sampling.Block, LeastBlocks);
        var errors = model.Simulate(input);
        TensorPrimitives.Subtract(output, errors, errors);
        double[][] directions = [.. Directions(model, input).Select(column => Sampling.BlockMeans(column, count))];
        var (level, response) = (directions[0], directions[1]);

        var settled = SettledBlocks(Sampling.BlockMeans(input, count));
        var noise =
            SerialNoise.Estimate(Pick(Sampling.BlockMeans(errors, count)), [Pick(level), Pick(response)], settled);
        var freedom = noise.DegreesOfFreedom;
        var estimate = Estimates.Of(model.Gain, Widening * ErrorBeside([level]), freedom, unit);

        // A slower model with a larger gain can fit almost as well. That error lies on the side away from zero.
        var reach = Estimates.CriticalT(freedom) * ErrorBeside([level, .. directions[2..]]);
        if (estimate.HasLow && double.IsFinite(reach))
        {
            estimate.High = model.Gain > 0 ? Math.Max(estimate.High, model.Gain + reach) : estimate.High;
            estimate.Low = model.Gain < 0 ? Math.Min(estimate.Low, model.Gain - reach) : estimate.Low;
        }

        return estimate;

        double[] Pick(double[] values) => Array.ConvertAll(settled, index => values[index]);

        // The gain is measured only by the part of the response that the other directions cannot imitate.
        double ErrorBeside(double[][] others)
        {
            double[] weights = [.. response];
            new QrFactors([.. others.Select(column => column.ToArray())]).Regress(weights);
            TensorPrimitives.Divide(weights, TensorPrimitives.SumOfSquares<double>(weights), weights);
            return noise.OfSum(weights, [.. Enumerable.Range(0, count)]).StandardError;
        }
    }

    /// <summary>
    /// People answer the way up and the way down differently, often with a brief surge. That misfit is not noise, so
    /// the noise is measured away from the movements, unless the input hardly ever rests.
    /// </summary>
    private static int[] SettledBlocks(double[] input)
    {
        var movement = 0.1 * (input.Max() - input.Min());
        var all = Enumerable.Range(0, input.Length);
        int[] settled =
            [.. all.Where(block => !Enumerable.Range(block + 1 - UnsettledBlocks, UnsettledBlocks).Any(MovesAt))];
        return settled.Length >= LeastBlocks ? settled : [.. all];

        bool MovesAt(int block) => block > 0 && Math.Abs(input[block] - input[block - 1]) > movement;
    }

    /// <summary>How the simulation moves with the offset, the gain, the delay or the zeros, and each pole.</summary>
    private static IEnumerable<double[]> Directions(TransferFunction model, double[] input)
    {
        var poles = new TransferFunction(model.A, [1 + model.A.Sum()], Delay: 0, Offset: 0);
        var bare = (poles with { Delay = model.Delay }).Simulate(input);
        yield return [.. Enumerable.Repeat(1.0, input.Length)];
        yield return bare;
        yield return Slope(bare);
        var byPole = poles.Simulate((model with { Offset = 0 }).Simulate(input));
        for (var i = 0; i < model.A.Length; i++)
        {
            yield return byPole = Slope(byPole);
        }
    }

    private static double[] Slope(double[] values) => [0, .. values.Zip(values.Skip(1), (value, next) => next - value)];
}
