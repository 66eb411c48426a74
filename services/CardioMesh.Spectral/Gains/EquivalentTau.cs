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
    public static Estimate? Of(Estimate mng, Band band, double[] inputs, List<string> warnings)
    {
        var least = MngAt(Slowest);
        if (mng.Value <= least || mng.Value > 100)
        {
            warnings.Add(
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
        else if (mng.HasLow)
        {
            warnings.Add($"The equivalent tau is over {TauAt(mng.High):0} s, but has no upper bound. Add periods.");
        }

        return tau;

        double MngAt(double seconds) => band.Mng(inputs, band.FirstOrderOutputs(inputs, seconds));

        double TauAt(double percent) =>
            percent >= 100 - 1e-9 ? 0 : Bisection.FindRoot(seconds => MngAt(seconds) - percent, 0, Slowest, 1e-9, 200);
    }
}
