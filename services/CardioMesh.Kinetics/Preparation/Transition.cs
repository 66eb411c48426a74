using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>The raw breaths around every onset, in the order measured.</summary>
/// <param name="Start">Seconds after the onset. The fit's window holds the times after it.</param>
internal sealed record Transition(Breath[] Breaths, double Start)
{
    /// <summary>With fewer samples than this, their mean is too rough to be held fixed.</summary>
    private const int MinBaselineCount = 5;

    /// <summary>Those at or before the onset.</summary>
    public Breath[] Before { get; } = [.. Breaths.Where(breath => breath.Time <= 0)];

    public bool FitsBaseline => Before.Length < MinBaselineCount;

    /// <summary>Those in the window, and those before the onset where the baseline is fitted.</summary>
    public Breath[] Fitted => field ??= [.. Breaths.Where(breath => IsFitted(breath.Time))];

    public static Transition Pool(Series series, KineticsOptions options)
    {
        var breaths = new List<Breath>();
        foreach (var (repeat, onset) in options.Onsets.Index())
        {
            // A record may begin within phase I, and then has no baseline.
            if (onset >= series.Times[^1] || onset + Math.Max(options.Phase1, 20) < series.Times[0])
            {
                throw Refusals.OnsetOutside(onset, series);
            }

            // A baseline never reaches back into the window before it, so that no breath counts twice.
            var first = Interpolation.CountUpTo(series.Times, Math.BitDecrement(onset - options.Baseline));
            first = breaths.Count > 0 ? Math.Max(first, breaths[^1].Position + 1) : first;
            var end = Interpolation.CountUpTo(series.Times, onset + options.Duration);
            for (var i = first; i < end; i++)
            {
                breaths.Add(new Breath(series.Times[i] - onset, series.Values[i], repeat, i));
            }
        }

        return new Transition([.. breaths], options.Phase1);
    }

    public bool IsFitted(double time) => time > Start || (time <= 0 && FitsBaseline);

    public Transition Without(IEnumerable<Breath> dropped) => new([.. Breaths.Except(dropped)], Start);
}
