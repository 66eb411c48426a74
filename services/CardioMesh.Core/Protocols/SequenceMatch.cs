using System.Numerics.Tensors;
using CardioMesh.Core.Statistics;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Protocols;

/// <summary>One period's length of a trace that follows a protocol, from any point of its sequence.</summary>
/// <param name="From">The second at which that stretch begins.</param>
/// <param name="Origin">A second, perhaps outside the trace, at which the sequence has its first unit.</param>
/// <param name="R">The size of the correlation between the two.</param>
internal sealed record SequenceMatch(Pseudorandom Protocol, double From, double Origin, double R)
{
    private const int BlocksPerUnit = 3;

    /// <summary>Low enough for a noisy input whose blocks are half a block out of step.</summary>
    private const double RoughR = 0.7;

    /// <summary>One wrong unit in 15 gives 0.87, so no other sequence passes for the standard PRBS.</summary>
    private const double UnitR = 0.9;

    /// <summary>
    /// Asked of any but the usual protocols, since so many are tried: r = 0.95 over 15 units, or 0.86 over 26.
    /// </summary>
    private const double UnusualThreshold = 35;

    /// <summary>The statistic -n ln(1 - r²): a longer sequence is the less likely to match by chance.</summary>
    public double LikelihoodRatio => -Protocol.Units.Count * Math.Log(1.001 - R * R);

    public int FirstUnit => (int)Math.Round((From - Origin) / Protocol.UnitSeconds);

    /// <summary>
    /// Correlates every stretch with every rotation, coarsely, and returns the likely ones, best first.
    /// </summary>
    public static List<SequenceMatch> Scan(Trace trace, Pseudorandom protocol)
    {
        var (block, size) = (protocol.UnitSeconds / BlocksPerUnit, protocol.Units.Count * BlocksPerUnit);
        var means = new double[(int)((trace.Length + Bout.Slack) / block + 1e-9)];
        var twice = Template(protocol, size);
        var byRotation = new double[size];
        var (sum, squares) = (0.0, 0.0);
        var likely = new List<SequenceMatch>();
        for (var i = 0; i < means.Length; i++)
        {
            var from = Math.Min(i * block, trace.Length - block);
            means[i] = trace.Mean(from, from + block);

            // The block that enters and the one that leaves are a period apart, so they meet the same unit.
            var leaving = i >= size ? means[i - size] : 0;
            TensorPrimitives.MultiplyAdd(twice.AsSpan(i % size, size), means[i] - leaving, byRotation, byRotation);
            (sum, squares) = (sum + means[i] - leaving, squares + means[i] * means[i] - leaving * leaving);
            var spread = squares - sum * sum / size;
            var r = Math.Abs(TensorPrimitives.MaxMagnitude<double>(byRotation)) / Math.Sqrt(spread);
            if (i >= size - 1 && spread > 1e-6 * size * trace.Variance + 1e-20 && r > RoughR)
            {
                var rotation = TensorPrimitives.IndexOfMaxMagnitude<double>(byRotation);
                likely.Add(new(protocol, (i + 1 - size) * block, -rotation * block, r));
            }
        }

        return [.. likely.OrderByDescending(match => match.R)];
    }

    /// <summary>The match aligned to the second, or null where the units' means do not bear it out.</summary>
    public SequenceMatch? Confirm(Trace trace)
    {
        var reach = (int)Math.Ceiling(Protocol.UnitSeconds / BlocksPerUnit);
        var (first, count) = ((int)From, Math.Min((int)Protocol.Period, trace.Length - (int)From));
        var earliest = (int)Math.Round(Origin) - reach;
        double[] signs =
        [
            .. from second in Enumerable.Range(first - earliest - 2 * reach, count + 2 * reach)
               select Protocol.SignOf((int)Math.Floor(second / Protocol.UnitSeconds)),
        ];
        var values = Sample.Centred(trace.Values.AsSpan(first, count));
        var aligned = Enumerable.Range(earliest, 2 * reach + 1)
            .Select(origin => this with { Origin = origin, R = SecondBySecond(origin) })
            .MaxBy(match => match.R)!;

        // Against the levels as measured, which need not be evenly spaced: a step counter misses many slow steps.
        var (units, levels) = (aligned.UnitsInside(trace), aligned.Levels(trace));
        var r = Correlation.Pearson(
            units.Select(unit => aligned.MeanOf(unit, trace)), units.Select(unit => levels[Protocol.LevelOf(unit)]));
        return r >= UnitR && (Protocol.IsStandard || aligned.ByBlocks(trace).LikelihoodRatio >= UnusualThreshold)
            ? aligned
            : null;

        double SecondBySecond(int origin) => Math.Abs(TensorPrimitives.CosineSimilarity<double>(
            values, Sample.Centred(signs.AsSpan(earliest + 2 * reach - origin, count))));
    }

    /// <summary>For each level, the mean of its units.</summary>
    public Dictionary<int, double> Levels(Trace trace) => UnitsInside(trace)
        .GroupBy(Protocol.LevelOf, unit => MeanOf(unit, trace))
        .ToDictionary(means => means.Key, means => means.Average());

    public double TimeOf(int unit) => Origin + unit * Protocol.UnitSeconds;

    public double MeanOf(int unit, Trace trace) => trace.Mean(TimeOf(unit), TimeOf(unit + 1));

    private int[] UnitsInside(Trace trace) =>
        [.. Enumerable.Range(FirstUnit, Protocol.Units.Count).Where(unit => !double.IsNaN(MeanOf(unit, trace)))];

    /// <summary>Blocks average a sensor's noise away, but still show steps that come at the wrong time.</summary>
    private SequenceMatch ByBlocks(Trace trace)
    {
        var size = Protocol.UnitSeconds / BlocksPerUnit;
        var blocks = (
            from unit in UnitsInside(trace)
            from part in Enumerable.Range(0, BlocksPerUnit)
            let mean = trace.Mean(TimeOf(unit) + part * size, TimeOf(unit) + (part + 1) * size)
            where !double.IsNaN(mean)
            select (Mean: mean, Sign: Protocol.SignOf(unit))).ToList();
        var r = Correlation.Pearson(blocks.Select(block => block.Mean), blocks.Select(block => block.Sign));
        return this with { R = Math.Abs(r) };
    }

    /// <summary>Two periods of the sequence, of which any one has a mean of 0 and a length of 1.</summary>
    private static double[] Template(Pseudorandom protocol, int size)
    {
        var signs = Sample.Centred(
            [.. Enumerable.Range(0, size).Select(index => protocol.SignOf(index / BlocksPerUnit))]);
        TensorPrimitives.Divide(signs, TensorPrimitives.Norm<double>(signs), signs);
        return [.. signs, .. signs];
    }
}
