using System.Numerics.Tensors;
using CardioMesh.V1;
using Google.Protobuf.Collections;

namespace CardioMesh.Tilt.Beats;

/// <summary>
/// Walks along a trace and decides at each tick whether a pulse rises there. Thresholds are shares of the recent
/// pulses, so low and high pressures read alike. All that it remembers is in the state.
/// </summary>
internal sealed class PulseScanner(BeatsState state, List<Beat> beats)
{
    /// <summary>How far a decision looks back and ahead, with a margin for the interpolation.</summary>
    public const int ReachTicks = 220;

    public const int RememberedPulses = 9;

    /// <summary>In mmHg.</summary>
    public const double LeastRise = 2.5;

    /// <summary>Upstrokes closer than this are one, which bounds the rate at 300 bpm.</summary>
    private const int RefractoryTicks = 20;

    private const int LookAheadTicks = 150;
    private const int LevelTicks = 40;
    private const double LevelShare = 0.04;
    private const int FrozenTicks = 200;
    private const double PauseSeconds = 3;
    private const double LongestPauseSeconds = 90;

    private double typicalRise = MedianOf(state.RecentRises);

    public void Examine(PressureTrace trace, long tick)
    {
        if (state.Previous is { } previous && !state.Interrupted)
        {
            state.Interrupted = HidesPulses(trace, tick, previous);
        }

        var rise = trace.RiseAt(tick);
        if (rise >= LeastRise
            && rise > trace.RiseAt(tick - 1)
            && rise >= trace.GreatestRise(tick, tick + RefractoryTicks)
            && rise > trace.GreatestRise(tick - RefractoryTicks, tick - 1)
            && rise >= Threshold(trace, tick))
        {
            Consider(trace, tick, rise);
        }
    }

    private static double MedianOf(RepeatedField<double> rises) =>
        rises.Count == 0 ? 0 : rises.Order().ElementAt(rises.Count / 2);

    /// <summary>
    /// A calibration holds the pressure above the diastolic level, a frozen monitor holds it anywhere, and an open line
    /// drops it at once. In a true pause it drains away smoothly, below the last diastolic pressure.
    /// </summary>
    private bool HidesPulses(PressureTrace trace, long tick, PastPulse previous)
    {
        var isLevel = trace.RangeOf(tick - LevelTicks, tick) < LevelShare * typicalRise;
        state.LevelTicks = isLevel ? Math.Min(state.LevelTicks, FrozenTicks) + 1 : 0;
        var height = (trace[tick] - previous.Diastolic) / typicalRise;
        return (isLevel && height > 0.2)
            || (state.LevelTicks > FrozenTicks && height > -0.1)
            || (height < -0.7 && trace.RiseAt(tick) < -0.7 * typicalRise);
    }

    private double Threshold(PressureTrace trace, long tick)
    {
        // With no pulse just before it to compare with, a dicrotic wave is told from the next true upstroke.
        if (state.Previous is not { } previous || state.Interrupted)
        {
            return 0.5 * trace.GreatestRise(tick, tick + LookAheadTicks);
        }

        // A dicrotic wave comes within 0.45 s of its upstroke. Later, a weak premature pulse should count.
        var since = PressureTrace.Seconds(tick) - previous.Upstroke;
        var dicrotic = 0.6 * previous.Rise * Math.Clamp((0.55 - since) / 0.15, 0, 1);
        var fading = Math.Pow(0.5, Math.Max(since - 10, 0) / 10);
        return Math.Max(dicrotic, 0.18 * typicalRise * fading);
    }

    private void Consider(PressureTrace trace, long tick, double rise)
    {
        var roughness = trace.RoughnessAt(tick);
        if (rise < 2.5 * roughness || LeavesPlateau(trace, tick, rise) || Pulse.Around(trace, tick) is not { } pulse)
        {
            // Something as large as a pulse, but not one: a pulse may lie under it.
            state.Interrupted |= rise > 0.5 * typicalRise;
            return;
        }

        var interval = pulse.Foot - state.Previous?.Foot;
        if (interval is >= 0 and < RefractoryTicks / (double)PressureTrace.TicksPerSecond)
        {
            return;
        }

        var known = !state.Interrupted && interval is > 0 and <= LongestPauseSeconds;
        var quality =
            IsArtefact(pulse, rise) ? BeatQuality.Artefact
            : rise < 3.5 * roughness ? BeatQuality.Noisy
            : interval is null ? BeatQuality.First
            : !known ? BeatQuality.AfterGap
            : interval > PauseSeconds ? BeatQuality.Pause
            : BeatQuality.Good;
        beats.Add(BeatOf(pulse, known ? interval : null, quality));
        Remember(pulse, tick, rise);
        state.Interrupted = quality == BeatQuality.Artefact;
    }

    /// <summary>A cuff comes back from calibrating in mid-beat, with a bump that is not a whole pulse.</summary>
    private bool LeavesPlateau(PressureTrace trace, long tick, double rise) =>
        state.Interrupted
        && trace.RangeOf(tick - 15 - LevelTicks, tick - 15) < LevelShare * typicalRise
        && trace[tick - 15] - TensorPrimitives.Min(trace.Between(tick + 15, tick + LookAheadTicks)) > 0.15 * rise;

    private bool IsArtefact(Pulse pulse, double rise) =>
        pulse.Systolic > 320 || pulse.Diastolic < -15 || (state.RecentRises.Count >= 3 && rise > 3.5 * typicalRise);

    /// <summary>
    /// Rounded far below what a cuff resolves, so that rounding errors in the samples' times do not show.
    /// </summary>
    private static Beat BeatOf(Pulse pulse, double? interval, string quality)
    {
        var beat = new Beat
        {
            Time = Math.Round(pulse.Foot, 4),
            Systolic = Math.Round(pulse.Systolic, 2),
            Diastolic = Math.Round(pulse.Diastolic, 2),
            Good = quality is not (BeatQuality.Noisy or BeatQuality.Artefact),
            Quality = quality,
        };
        if (interval is { } seconds)
        {
            beat.Hr = Math.Round(60 / seconds, 2);
        }

        return beat;
    }

    private void Remember(Pulse pulse, long tick, double rise)
    {
        state.Previous = new()
        {
            Foot = pulse.Foot,
            Upstroke = PressureTrace.Seconds(tick),
            Rise = rise,
            Diastolic = pulse.Diastolic,
        };
        state.LevelTicks = 0;
        state.RecentRises.Add(rise);
        if (state.RecentRises.Count > RememberedPulses)
        {
            state.RecentRises.RemoveAt(0);
        }

        typicalRise = MedianOf(state.RecentRises);
    }
}
