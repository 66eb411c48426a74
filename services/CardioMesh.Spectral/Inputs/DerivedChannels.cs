using CardioMesh.Core;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Inputs;

/// <summary>Hip acceleration and cadence from raw axes, and speed from cadence.</summary>
public static class DerivedChannels
{
    /// <summary>
    /// All that can be derived: the first two where there are raw axes, and speed with a calibration.
    /// </summary>
    /// <exception cref="RefusalException">Nothing can.</exception>
    public static IReadOnlyList<Series> All(SignalSet signals, IReadOnlyList<TimedWalk> calibration, Limits limits)
    {
        if (calibration.Count > 0 && RawAxes.Find(signals, limits) is null)
        {
            return [SpeedLine.Through(calibration).Apply(signals.Require("cadence", limits))];
        }

        var axes = RequireAxes(signals, limits);
        Series[] gait = [NotEmpty(axes.HipAcceleration()), axes.Cadence()];
        return calibration.Count > 0 ? [.. gait, SpeedLine.Through(calibration).Apply(gait[1])] : gait;
    }

    /// <summary>The signals with <see cref="All"/> that can be derived, and without the raw axes.</summary>
    public static SignalSet InPlaceOfAxes(SignalSet signals, IReadOnlyList<TimedWalk> calibration, Limits limits)
    {
        var derived = All(signals, calibration, limits);
        var replaced = derived.Select(series => series.Name).Concat(RawAxes.Channels).ToList();
        var kept = signals.Channels.Where(signal => !replaced.Contains(signal.Name));
        return new SignalSet
        {
            Channels = { derived.Select(series => series.ToSignal()).Concat(kept) },
            Markers = { signals.Markers },
            Subject = signals.Subject,
        };
    }

    /// <summary>The channels that a plan must send for the input.</summary>
    internal static IReadOnlyList<string> SourcesOf(MngOptions options) =>
        options.RawAxes ? RawAxes.Channels : [options.SpeedCalibration.Count > 0 ? "cadence" : options.Input];

    internal static Series Input(SignalSet? signals, MngOptions options, Limits limits, Notices notices) =>
        options.SpeedCalibration.Count > 0
            ? SpeedLine.Through(options.SpeedCalibration)
                .Apply(Require(signals, "cadence", options.RawAxes, limits, notices))
            : Require(signals, options.Input, options.RawAxes, limits, notices);

    /// <summary>A channel as it was measured, or else from the raw axes if it is one of theirs.</summary>
    internal static Series Require(
        SignalSet? signals, string channel, bool fromAxes, Limits limits, Notices notices) =>
        Find(signals, channel, fromAxes, limits, notices) ?? signals.Require(channel, limits);

    internal static Series? Find(
        SignalSet? signals, string channel, bool fromAxes, Limits limits, Notices notices)
    {
        if (!fromAxes && signals.Find(channel, limits) is { } measured)
        {
            return measured;
        }

        if (channel is not ("acc" or "cadence")
            || (fromAxes ? RequireAxes(signals, limits) : RawAxes.Find(signals, limits)) is not { } axes)
        {
            return null;
        }

        if (!fromAxes)
        {
            RawAxes.NoteDerived(channel, notices);
        }

        return NotEmpty(channel == "acc" ? axes.HipAcceleration() : axes.Cadence());
    }

    private static RawAxes RequireAxes(SignalSet? signals, Limits limits) =>
        new(signals.Require("acc_x", limits), signals.Require("acc_y", limits), signals.Require("acc_z", limits));

    private static Series NotEmpty(Series series) =>
        series.Count > 0
            ? series
            : throw RefusalException.BadData("TOO_FEW_POINTS", "The raw axes do not fill one second. Supply more.");
}
