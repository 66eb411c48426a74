using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Fir.Preparation;

/// <summary>A channel with its usual pace, which decides what a gap is and how it is put on a grid.</summary>
internal sealed record SampledChannel(Series Series)
{
    /// <summary>Infinite for a lone sample.</summary>
    public double Interval { get; } = Series.UsualInterval() is > 0 and var usual ? usual : double.PositiveInfinity;

    public GapRule Gaps(FirOptions options) =>
        options.HasMaxGap ? new(options.MaxGap) : GapRule.Scaled(Interval, intervals: 10, 10 * options.Step);

    /// <summary>Interpolated or, if denser than the grid, averaged so that no sample is wasted or aliased.</summary>
    public double[] On(TimeGrid grid, Resampler ifDense) =>
        (IsDenserThan(grid) ? ifDense : Resampler.Linear).Resample(Series, grid);

    public bool IsDenserThan(TimeGrid grid) => Interval <= grid.Step / 1.5;
}
