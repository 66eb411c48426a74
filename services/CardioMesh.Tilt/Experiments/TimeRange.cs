using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Experiments;

/// <summary>Seconds from <paramref name="From"/> up to, but without, <paramref name="To"/>.</summary>
internal readonly record struct TimeRange(double From, double To)
{
    /// <summary>The least that leaves ten folds after the longest delay.</summary>
    public const double Shortest = 60;

    public const double Longest = 6000;

    /// <summary>
    /// How far a span may reach past the first or the last sample, since beats do not fall on its ends.
    /// </summary>
    public const double Slack = 5;

    public double Seconds => To - From;

    public int SampleCount => (int)Math.Ceiling(Seconds / Sampling.Step - 1e-9);

    public static TimeRange Of(IList<double> ends) => new(ends[0], ends[1]);

    public double[] Grid() => Interpolation.Grid(From, Sampling.Step, SampleCount);

    public bool Overlaps(TimeRange other) => From < other.To && other.From < To;

    public bool IsCoveredBy(Series series) => series.Times[0] <= From + Slack && series.Times[^1] >= To - Slack;

    public Range IndicesIn(Series series) =>
        Interpolation.CountBefore(series.Times, From)..Interpolation.CountBefore(series.Times, To);

    public Series Cut(Series series) =>
        series with { Times = series.Times[IndicesIn(series)], Values = series.Values[IndicesIn(series)] };

    public override string ToString() => $"{From:0.#} to {To:0.#} s";
}
