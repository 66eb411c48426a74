using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Windows;

/// <summary>Applies the options' rules for where the fitted window starts and ends.</summary>
internal sealed class WindowRules(
    KineticsOptions options, Steps steps, Notices warnings, CancellationToken cancellation)
{
    private const double LatestPhase1End = 60;

    /// <summary>Seconds after the onset that are searched for a break. Later drift would only blur it.</summary>
    private const double BreakSpan = 150;

    /// <summary>A window must hold this many time constants, or tau and the amplitude cannot be told apart.</summary>
    private const double LeastTaus = 4;

    /// <summary>Seconds of steady total haemoglobin that a fit needs at the least.</summary>
    private const double ShortestNirsWindow = 15;

    public FitWindow Choose(Breath[] breaths)
    {
        var window = options.StartRule switch
        {
            "avo2-break" => new FitWindow(ArteriovenousBreak(), options.Duration),
            "turning-point" => new FitWindow(
                TurningPoint.Find(breaths, new Excursion(breaths).Rises), options.Duration, true),
            _ => new FitWindow(options.Phase1, options.Duration),
        };
        if (window.FromTurningPoint)
        {
            warnings.Note(
                "DELAY_FROM_TURNING_POINT",
                $"The rise is taken from the turning point at {window.Start:0.#} s. That is the "
                + "delay, the level there is the baseline, and no interval allows for its uncertainty.");
        }

        return options.EndRule switch
        {
            "thb-rise" => window with { End = HaemoglobinRise(breaths, UntilReversal(breaths, window)) },
            "tau-drift" => window with { End = TauDrift.End(breaths, window, options, warnings, cancellation) },
            _ => window,
        };
    }

    /// <summary>
    /// In phase I only the blood flow changes; phase II begins when blood from the muscles reaches the lungs.
    /// </summary>
    private double ArteriovenousBreak()
    {
        var difference = Pooling.Around(steps, KineticsInput.ArteriovenousDifference, options);
        return BreakPoint.Find(
            difference, 0, BreakSpan, new(0, LatestPhase1End), options.Direction is "on", cancellation)
            ?? throw Refusals.NoBreak("break in the arteriovenous difference");
    }

    private double HaemoglobinRise(Breath[] breaths, FitWindow window)
    {
        if (!steps.Have("thb"))
        {
            warnings.Note(
                "NO_END_OF_WINDOW",
                $"There is no thb channel to end the window, so it runs to {window.End:0.#} s.");
            return window.End;
        }

        var (earliest, latest) = (window.Start + ShortestNirsWindow, Math.Min(window.End, BreakSpan));
        var rise = earliest < latest
            ? BreakPoint.Find(
                Pooling.Around(steps, "thb", options),
                window.Start,
                latest,
                new(earliest, latest),
                rises: true,
                cancellation)
            : null;
        if (rise is null)
        {
            warnings.Note(
                "NO_END_OF_WINDOW",
                $"Total haemoglobin shows no rise, so the window runs to {window.End:0.#} s.");
        }
        else if (rise <= earliest || rise < window.Start + LeastTaus * TauUntil(breaths, window, rise.Value))
        {
            warnings.Check(
                "THB_NOT_STEADY",
                $"Total haemoglobin starts to rise at {rise:0} s, before the response has settled. A window that ended "
                + $"there would not show tau, so it runs to {window.End:0.#} s and includes the change in "
                + "blood volume.");
            return window.End;
        }

        return rise ?? window.End;
    }

    /// <summary>As a window that ends there would give it.</summary>
    private double TauUntil(Breath[] breaths, FitWindow window, double end)
    {
        var points = FitPoints.Of((window with { End = end }).Cut(breaths, []));
        var model = new MonoModel(PhaseBounds.Primary(options, window), cancellation);
        return points.Support(model.MinPoints) ? model.Fit(points).Best.Parameters[Curve.Tau(0)] : end;
    }

    /// <summary>An oximeter's file seldom says when the work changes again, but its signal does.</summary>
    private FitWindow UntilReversal(Breath[] breaths, FitWindow window)
    {
        if (new Excursion(breaths).Reversal is not { } end || end < window.Start + ShortestNirsWindow)
        {
            return window;
        }

        warnings.Note("WINDOW_SHORTENED", $"The signal turns back after {end:0} s, so the window ends there.");
        return window with { End = end };
    }
}
