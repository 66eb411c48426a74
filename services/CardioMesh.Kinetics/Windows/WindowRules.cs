using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Windows;

/// <summary>Applies the options' rules for where the fitted window starts and ends.</summary>
internal sealed class WindowRules(
    KineticsOptions options, KineticsInput input, List<string> warnings, CancellationToken cancellation)
{
    private const double LatestPhase1End = 60;

    /// <summary>Seconds after the onset that are searched for a break. Later drift would only blur it.</summary>
    private const double BreakSpan = 150;

    /// <summary>Seconds of steady total haemoglobin that a fit needs at the least.</summary>
    private const double ShortestNirsWindow = 15;

    public FitWindow Choose(Breath[] breaths)
    {
        var window = options.StartRule switch
        {
            "avo2-break" => new FitWindow(ArteriovenousBreak(), options.Duration),
            "turning-point" => new FitWindow(TurningPoint.Find(breaths, Rises(breaths)), options.Duration, true),
            _ => new FitWindow(options.Phase1, options.Duration),
        };
        if (window.FromTurningPoint)
        {
            warnings.Add(
                $"The rise is taken from the turning point at {window.Start:0.#} s. That is the "
                + "delay, the level there is the baseline, and no interval allows for its uncertainty.");
        }

        return options.EndRule switch
        {
            "thb-rise" => window with { End = HaemoglobinRise(window) },
            "tau-drift" => window with { End = TauDrift.End(breaths, window, options, warnings, cancellation) },
            _ => window,
        };
    }

    /// <summary>
    /// In phase I only the blood flow changes; phase II begins when blood from the muscles reaches the lungs.
    /// </summary>
    private double ArteriovenousBreak()
    {
        var difference = Pooling.Around(input.Require(KineticsInput.ArteriovenousDifference), options);
        return BreakPoint.Find(
            difference, 0, BreakSpan, new(0, LatestPhase1End), options.Direction is "on", cancellation)
            ?? throw Refusals.NoBreak("break in the arteriovenous difference");
    }

    private double HaemoglobinRise(FitWindow window)
    {
        if (input.Find("thb") is not { } total)
        {
            warnings.Add($"There is no thb channel to end the window, so it runs to {window.End:0.#} s.");
            return window.End;
        }

        var (earliest, latest) = (window.Start + ShortestNirsWindow, Math.Min(window.End, BreakSpan));
        var rise = earliest < latest
            ? BreakPoint.Find(
                Pooling.Around(total, options), window.Start, latest, new(earliest, latest), true, cancellation)
            : null;
        if (rise is null)
        {
            warnings.Add($"Total haemoglobin shows no rise, so the window runs to {window.End:0.#} s.");
        }
        else if (rise <= earliest)
        {
            warnings.Add("Total haemoglobin is never steady, so the window is the shortest allowed. Give `duration`.");
        }

        return rise ?? window.End;
    }

    private bool Rises(Breath[] breaths) => options.Quantity() switch
    {
        "hhb" => options.Direction is "on",
        "tsi" => options.Direction is "off",
        _ => breaths.Length > 0 && breaths.Values().Average() > breaths.MinBy(breath => Math.Abs(breath.Time)).Value,
    };
}
