using System.Numerics.Tensors;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Cohorts;

/// <summary>A recording's features beside its measured VO2. For a steady model, each row is one stage.</summary>
internal sealed class Observed
{
    /// <summary>Keeps sums of squares, also in single precision, far from overflow.</summary>
    private const double MaxMagnitude = 1e12;

    private readonly SignalSet signals;
    private readonly Limits limits;
    private readonly Vo2Filter filter;
    private readonly Table grid;
    private readonly Range[]? stages;

    public Observed(
        SignalSet signals, Person person, string kind, FeatureSet set, IEnumerable<string> selectors, Limits limits)
    {
        (this.signals, this.limits, filter, Person) = (signals, limits, set.Filter, person);
        var state = CarryOver.Fresh();
        var sampler = new Sampler(filter, state, limits);
        Inputs = set.Feed(sampler, signals, selectors);
        set.CheckPresent(person, state, last: true);
        grid = sampler.Take(set.Channels, last: true);
        stages = kind == ModelKind.Steady ? Stages.LastMinutes(set.Channels, grid, filter.Rate) : null;

        var derived = set.Derive(grid, person, state);
        Features = stages is null
            ? derived
            : new(Array.ConvertAll(stages, stage => grid.Rows[stage][^1]), Array.ConvertAll(derived.Columns, ByRow));
        Vo2 = MeasuredVo2(signals, person, limits) ?? throw RefusalException.BadData(
            "CHANNEL_MISSING", "There is no measured VO2. Supply the channel 'vo2' or 'vo2_kg'.");
        Measured = At(Vo2);
        if (Features.Columns.Append(Vo2.Values).Any(column => !column.All(value => Math.Abs(value) < MaxMagnitude)))
        {
            throw TrainedModel.Absurd();
        }

        Scored = [.. Enumerable.Range(0, Measured.Length).Where(row => !double.IsNaN(Measured[row]))];
        if (Scored.Length == 0)
        {
            throw stages is null ? NoOverlap() : Stages.None();
        }
    }

    public Person Person { get; }

    public List<Series> Inputs { get; }

    /// <summary>As it was sampled, in mL/kg/min.</summary>
    public Series Vo2 { get; }

    public Table Features { get; }

    /// <summary>In mL/kg/min; NaN where there is no measurement.</summary>
    public double[] Measured { get; }

    /// <summary>The rows with a measurement.</summary>
    public int[] Scored { get; }

    public double SecondsPerRow => stages is null ? 1 / filter.Rate : Stages.AveragedSeconds;

    public double TimeAt(int row) => Features.Rows[row] / filter.Rate;

    public double[] AtScored(double[] values) => Array.ConvertAll(Scored, row => values[row]);

    /// <summary>Any channel at the rows, as <see cref="Measured"/> is; null where the recording lacks it.</summary>
    public double[]? Find(string channel) => Raw(channel) is { } series ? At(series) : null;

    /// <summary>Null also where several sources overlap: only side checks read channels this way.</summary>
    public Series? Raw(string channel) => signals.HasOne(channel) ? signals.Find(channel, limits) : null;

    private static Series? MeasuredVo2(SignalSet signals, Person person, Limits limits) =>
        signals.Find("vo2", limits) is { } whole
            ? new("vo2_kg", "mL/kg/min", whole.Times, Array.ConvertAll(whole.Values, value => value / person.Mass))
            : signals.Find("vo2_kg", limits);

    private static RefusalException NoOverlap() =>
        RefusalException.BadData(
            "NO_OVERLAP", "The features and measured VO2 never have samples at the same time. Check their clocks.");

    /// <summary>Straight lines between samples, but never across a gap or beyond the ends.</summary>
    private double[] At(Series series) =>
        ByRow(new Resampler { Gaps = new(filter.MaxGap) }.At(series.Times, series.Values, grid.Times(filter.Rate)));

    private double[] ByRow(double[] onGrid) =>
        stages is null ? onGrid : Array.ConvertAll(stages, stage => MeanOfMost(onGrid[stage]));

    private static double MeanOfMost(double[] values) =>
        Array.FindAll(values, double.IsFinite) is var known && 2 * known.Length > values.Length
            ? TensorPrimitives.Average<double>(known)
            : double.NaN;
}
