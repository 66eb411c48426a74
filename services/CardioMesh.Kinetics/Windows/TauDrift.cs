using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Windows;

/// <summary>
/// Finds the end of phase II by growing the window: once a slow component enters, tau climbs and climbs.
/// </summary>
internal static class TauDrift
{
    private const double ShortestEnd = 60;
    private const double Growth = 10;
    private const int MaxWindows = 60;

    /// <summary>Standard errors of log tau; high, because many windows are tried.</summary>
    private const double CriticalZ = 2.6;

    /// <summary>The least rise of tau from one window to the next that counts as climbing.</summary>
    private const double Climb = 1.002;

    public static double End(
        Breath[] breaths,
        FitWindow window,
        KineticsOptions options,
        Notices warnings,
        CancellationToken cancellation)
    {
        var model = new MonoModel(PhaseBounds.Primary(options, window), cancellation);
        var all = window.Cut(breaths, warnings: []);
        all = options.KeepErrant ? all : all.Without(ErrantBreaths.Find(all, model, cancellation));

        var growth = Math.Max(Growth, (window.End - ShortestEnd) / MaxWindows);
        var fits = new List<(double End, double Tau, double Limit)>();
        for (var end = ShortestEnd; end < window.End + growth; end += growth)
        {
            var shorter = all.Until(end);
            if (FitPoints.Of(shorter) is var points && points.Support(model.MinPoints))
            {
                var fit = model.Fit(points);
                var tau = fit.Best.Parameters[Curve.Tau(0)];
                var error =
                    new Uncertainty(shorter, points, fit, new(shorter, fit), cancellation).Error(
                        Quantity.Parameter(Curve.Tau(0)));
                var limit = tau * Climb * Math.Exp(CriticalZ * (error?.StandardError ?? double.PositiveInfinity) / tau);
                fits.Add((Math.Min(end, window.End), tau, limit));
            }
        }

        var last = fits.FindLastIndex(fit => fit.Limit < fits[^1].Tau);
        if (last < 0)
        {
            return window.End;
        }

        while (last > 0 && fits[last].Tau > Climb * fits[last - 1].Tau)
        {
            last--;
        }

        warnings.Check(
            "TAU_DRIFT",
            $"Tau drifts from {fits[last].Tau:0.#} to {fits[^1].Tau:0.#} s as the window grows past "
            + $"{fits[last].End:0} s, "
            + "so the window ends there. The intervals do not allow for that choice; those of `model` bi need none.");
        return fits[last].End;
    }
}
