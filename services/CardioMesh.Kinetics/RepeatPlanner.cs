using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Kinetics;

/// <summary>How many repeats of a step pin tau down: its interval narrows with the root of their number.</summary>
public static class RepeatPlanner
{
    private const int MaxListed = 30;
    private const int MinBreaths = 8;

    /// <summary>The asymptotic half-width of a <c>mono</c> fit to evenly spaced breaths with AR(1) noise.</summary>
    public static PlanRepeatsResponse Plan(PlanRepeatsRequest plan, Limits limits)
    {
        var start = Math.Max(plan.Phase1, plan.Delay);
        var count = Math.Floor((plan.Duration - start) / plan.BreathInterval);
        limits.CheckAnalysisSamples(count);
        KineticsMemory.CheckPlan(count, limits);
        Require(count >= MinBreaths, "duration", $"The window holds under {MinBreaths} breaths. Raise `duration`.");

        var times = Interpolation.Grid(start + plan.BreathInterval / 2, plan.BreathInterval, (int)count);
        var slopes = new Curve([0, plan.Amplitude, plan.Delay, plan.Tau], Piecewise: false).Linearize(times).Slopes;
        var factors = new QrFactors(slopes[1..]);
        Require(factors.HasFullRank, "tau", "Such a response cannot be seen in this window. Check `tau` and `phase1`.");

        var noise = new SerialCorrelation(plan.Correlation);
        var variance = noise.OfSum(factors.Influence([0, 0, 1]), [.. Enumerable.Range(0, times.Length)]);
        var halfWidth = Estimates.CriticalT(double.PositiveInfinity) * plan.NoiseSd * Math.Sqrt(variance);
        var needed = Needed(1, halfWidth, plan.TargetHalfWidth);
        var response = new PlanRepeatsResponse
        {
            RepeatsNeeded = needed,
            HalfWidths = { Enumerable.Range(1, Math.Min(needed + 2, MaxListed)).Select(n => halfWidth / Math.Sqrt(n)) },
            Assumptions = plan,
        };
        if (plan.Duration < plan.Delay + 4 * plan.Tau)
        {
            response.Warnings.Add("The window ends short of steady state. A longer step would need fewer repeats.");
        }

        return response;
    }

    /// <summary>The fewest repeats in all that are expected to give a half-width under the target.</summary>
    internal static int Needed(int repeats, double halfWidth, double target) =>
        1 + (int)Math.Min(repeats * Math.Pow(halfWidth / target, 2), 1e6);
}
