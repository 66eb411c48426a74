using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Inputs;

namespace CardioMesh.Spectral.Periods;

/// <summary>The times that a series covers.</summary>
/// <param name="maxGap">The user's limit, in seconds, or 0.</param>
internal sealed class Coverage(Series series, double maxGap)
{
    private const double MostSlack = 15;

    private readonly GapRule gaps = series.Gaps(maxGap);

    /// <summary>A record begins and ends at a sample, which may be a slow breath away from the period's edge.</summary>
    private readonly double slack = Math.Clamp(3 * series.UsualInterval(), Bout.Slack + 1, MostSlack);

    public bool Spans(double from, double to) => series.Times[0] <= from + slack && series.Times[^1] >= to - slack;

    /// <summary>A sentence on the first gap that reaches into a period by more than the slack, or null.</summary>
    public string? GapIn(double from, double to) =>
        gaps.Find(series.Times, from + slack, to - slack)
            .Select(gap => $"'{series.Name}' has a gap from {gap.From:0.#} to {gap.To:0.#} s, "
                + $"inside the period from {from:0.#} s.")
            .FirstOrDefault();
}
