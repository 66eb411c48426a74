using System.Numerics;
using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;
using MathNet.Numerics.RootFinding;

namespace CardioMesh.Spectral.Gains;

/// <summary>The time constant of the first-order system that has a given MNG. A delay changes neither.</summary>
internal static class EquivalentTau
{
    /// <summary>Seconds. Beyond this MNG hardly falls any more.</summary>
    private const double Slowest = 1000;

    /// <param name="inputs">The input's amplitudes, on which an interpolated band's MNG depends.</param>
    /// <param name="phaseLimit">From <see cref="PhaseLimit"/>, for an MNG too uncertain to give an upper end.</param>
    public static Estimate? Of(Estimate mng, Band band, double[] inputs, double? phaseLimit, Notices notices)
    {
        var least = MngAt(Slowest);
        if (mng.Value <= least || mng.Value > 100)
        {
            notices.Check(
                "NO_EQUIVALENT_TAU",
                $"There is no equivalent tau: a first-order system's MNG lies between {least:0} and 100% here.");
            return null;
        }

        var tau = Estimates.ValueOnly(TauAt(mng.Value), "s");
        if (mng.HasLow && mng.Low > least)
        {
            (tau.Low, tau.High) = (TauAt(mng.High), TauAt(mng.Low));
            var error = mng.StandardError * 1e-3 / (MngAt(tau.Value) - MngAt(tau.Value + 1e-3));
            if (double.IsFinite(error) && error >= 0)
            {
                tau.StandardError = error;
            }
        }
        else if (mng.HasLow && phaseLimit > tau.Value)
        {
            (tau.Low, tau.High) = (TauAt(mng.High), phaseLimit.Value);
            notices.Note(
                "TAU_LIMITED_BY_PHASE",
                "MNG is too uncertain to limit the equivalent tau from above, so the upper end is the slowest tau that "
                + "the first harmonic's phase allows. That needs both channels on one clock.");
        }
        else if (mng.HasLow)
        {
            tau.Low = TauAt(mng.High);
            notices.Check(
                "TAU_UNBOUNDED", $"The equivalent tau is over {tau.Low:0} s, but has no upper bound. Add periods.");
        }

        return tau;

        double MngAt(double seconds) => band.Mng(inputs, band.FirstOrderOutputs(inputs, seconds));

        double TauAt(double percent) =>
            percent >= 100 - 1e-9 ? 0 : Bisection.FindRoot(seconds => MngAt(seconds) - percent, 0, Slowest, 1e-9, 200);
    }

    /// <summary>
    /// A first-order system lags by atan(ωτ), and a delay only adds to that. So the largest lag that the noise allows
    /// limits tau, unless it reaches a quarter of a cycle.
    /// </summary>
    /// <param name="noise">That of the first harmonic's output, in each of its two components.</param>
    public static double? PhaseLimit(Complex input, Complex output, EstimatedVariance noise, double period)
    {
        // An output that falls as the input rises is half a cycle away.
        var lag = Math.IEEERemainder(-(output / input).Phase, Math.PI);
        var margin = Math.Asin(Estimates.CriticalT(noise.DegreesOfFreedom) * noise.StandardError / output.Magnitude);
        return lag > 0 && lag + margin < Math.PI / 2 ? Math.Tan(lag + margin) * period / Math.Tau : null;
    }
}
