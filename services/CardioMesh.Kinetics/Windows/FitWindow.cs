using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Windows;

/// <summary>
/// The times that are fitted: after <paramref name="Start"/> and up to <paramref name="End"/> seconds.
/// </summary>
/// <param name="FromTurningPoint">
/// Whether the rise sets out from the level that the signal has dipped to at the window's start, not from the baseline.
/// </param>
internal sealed record FitWindow(double Start, double End, bool FromTurningPoint = false)
{
    /// <summary>Seconds after the onset within which little has changed yet.</summary>
    private const double LatestBaseline = 10;

    public Transition Cut(Breath[] breaths, Notices warnings)
    {
        Breath[] inside = [.. breaths.Where(breath => breath.Time <= End && (breath.Time > 0 || !FromTurningPoint))];
        if (!FromTurningPoint && Start > 0 && inside is [var first, ..] && inside.All(breath => breath.Time > 0))
        {
            inside[0] = first.Time <= Math.Min(LatestBaseline, Start)
                ? first with { Time = 0 }
                : throw Refusals.NoBaseline();
            warnings.Check(
                "NO_BASELINE_SAMPLE",
                $"No sample precedes the onset, so the one at {first.Time:0.#} s stands in for the "
                + "baseline. Tau does not depend on it; amplitude and delay do.");
        }

        return new Transition(inside, Start);
    }
}
