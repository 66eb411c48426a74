using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>
/// What is expected of a response before its data are seen. The densities are Student's with four degrees of freedom,
/// so that a patient far from the usual is followed rather than pulled back. Only tau's fast side is normal, because
/// physiology limits it and data that start after phase I cannot.
/// </summary>
internal sealed class Priors
{
    /// <summary>The scale of the half-normal prior on the slow rise by the window's end, over phase II's.</summary>
    public const double SlowScale = 1.0 / 3;

    /// <summary>A slow component that starts later than this before the window's end cannot show.</summary>
    private const double ShortestSlow = 20;

    private const int FewestPoints = 14;

    private readonly (double Centre, double Scale) logTau;
    private readonly (double Centre, double Scale) delay;

    public Priors(KineticsOptions options, FitWindow window, FitPoints points)
    {
        var lastTime = points.Times.LastOrDefault();
        var (isVo2, isNirs) = (options.IsVo2(), options.IsNirs());
        logTau = (Math.Log(isNirs ? 15 : isVo2 ? 32 : 40), isVo2 ? 0.5 : 0.9);
        delay = isVo2 ? (12, 6) : (8, 12);

        // A grid over delays that the window cannot show would leave too few cells for those that it can.
        var primary = PhaseBounds.Primary(options, window);
        Primary = primary with { Delay = new(primary.Delay.Clamp(-lastTime / 4), primary.Delay.Clamp(lastTime)) };

        // In recovery the slow component is there from the start. In exercise it emerges after one to three minutes.
        var allowed = PhaseBounds.Slow(options);
        var (earliest, latest) = options.Direction is "on" ? (60, 190) : (30, 120);
        var first = allowed.Delay.High > earliest ? allowed.Delay.Clamp(earliest) : allowed.Delay.Low;
        var last = Math.Max(first, Math.Min(allowed.Delay.High, lastTime - ShortestSlow));
        Slow = allowed with { Delay = new(first, last) };
        UsualSlow = allowed with
        {
            Delay = new(first, first < latest ? Math.Min(last, latest) : last),
            Tau = allowed.Tau with { Low = allowed.Tau.High > 60 ? allowed.Tau.Clamp(60) : allowed.Tau.Low },
        };
        AllowsSlow = first <= lastTime - ShortestSlow && points.Support(FewestPoints);
    }

    public PhaseBounds Primary { get; }

    /// <summary>Where a slow component may be, if the data insist.</summary>
    public PhaseBounds Slow { get; }

    /// <summary>Where one is looked for, evenly in its delay and in the log of its tau.</summary>
    public PhaseBounds UsualSlow { get; }

    public bool AllowsSlow { get; }

    /// <summary>The log of the density, but for a constant.</summary>
    public double OfLogTau(double value) =>
        value < logTau.Centre ? -Math.Pow((value - logTau.Centre) / logTau.Scale, 2) / 2 : Student(value, logTau);

    public double OfDelay(double value) => Student(value, delay);

    private static double Student(double value, (double Centre, double Scale) of) =>
        -2.5 * Math.Log(1 + Math.Pow((value - of.Centre) / of.Scale, 2) / 4);
}
