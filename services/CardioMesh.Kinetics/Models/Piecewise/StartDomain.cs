using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// The points at which later phases may start. Of n points after the onset, the second phase starts at one of
/// t3..t(n/2), and the third from two points later up to t(n-5); the user's bounds may narrow both.
/// </summary>
internal sealed class StartDomain
{
    private readonly double[] times;
    private readonly bool hasThird;
    private readonly int[] third;

    public StartDomain(FitPoints points, PhaseBounds[] phases)
    {
        var (first, count) = (points.BeforeCount, points.Count - points.BeforeCount);
        (times, hasThird) = (points.Times, phases.Length == 3);
        third = hasThird ? Allowed(first + 4, first + count - 5, phases[2].Delay) : [];

        // Of points at one time, the first leaves most room for the third phase.
        var second = phases.Length > 1 ? Allowed(first + 2, first + count / 2, phases[1].Delay) : [];
        Second = [.. second.DistinctBy(index => times[index]).Where(index => !hasThird || Third(index).Length > 0)];
        if (phases.Length > 1 && Second.Length == 0)
        {
            throw RefusalException.BadData(
                "NO_PHASE_START",
                "No sample can start a phase within the bounds. Widen `delay_bounds` and `slow_delay_bounds`, "
                + "or lower `phase_count`.");
        }
    }

    /// <summary>Indices of points, rising.</summary>
    public int[] Second { get; }

    public ReadOnlySpan<int> Third(int second) =>
        Array.FindIndex(third, index => index >= second + 2 && times[index] > times[second]) is var first and >= 0
            ? third.AsSpan(first)
            : [];

    /// <summary>The earliest and latest start of a phase, in seconds.</summary>
    public Bounds Range(int phase) => phase switch
    {
        0 => Bounds.Fixed(0),
        1 => new(times[Second[0]], times[Second[^1]]),
        _ => new(times[Third(Second[0])[0]], times[third[^1]]),
    };

    public int[] Draw(Random random)
    {
        var second = Second[random.Next(Second.Length)];
        return hasThird ? [second, Third(second)[random.Next(Third(second).Length)]] : [second];
    }

    private int[] Allowed(int first, int end, Bounds delay) =>
        [.. Enumerable.Range(first, Math.Max(end - first, 0)).Where(index => delay.Contains(times[index]))];
}
