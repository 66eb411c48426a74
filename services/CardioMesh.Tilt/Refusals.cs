using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Experiments;

namespace CardioMesh.Tilt;

/// <summary>The named causes for which an experiment gives no model.</summary>
internal static class Refusals
{
    public const string NoBeatsReason = "NO_BEATS";
    public const string FlatReason = "FLAT_SIGNAL";

    public static RefusalException NoInput() =>
        RefusalException.BadData(
            "CHANNEL_MISSING",
            "There is no channel angle, stepping or fes. Name the input with `input`, or give `angles` and `events`.");

    public static RefusalException NoOutput() =>
        RefusalException.BadData(
            NoBeatsReason,
            "There are no beats: no channel hr, sbp or dbp, and no waveform bp. Name a channel in `outputs`.");

    public static RefusalException NoBeats(string output, TimeRange span) =>
        RefusalException.BadData(
            NoBeatsReason,
            $"There are no good beats of '{output}' for most of {span}. "
            + "Check the recording there, or choose another span.");

    public static RefusalException Outside(string option, TimeRange span, Series record) =>
        RefusalException.BadData(
            $"{option.ToUpperInvariant()}_OUTSIDE_RECORD",
            $"The span {span} is outside the record: '{record.Name}' runs from {record.Times[0]:0.#} to "
            + $"{record.Times[^1]:0.#} s. Give --{option} in seconds on the record's clock.");

    public static RefusalException StillInput(string input, TimeRange window) =>
        RefusalException.BadData(
            "INPUT_NEVER_MOVES",
            $"The input '{input}' never moves in the window, {window}. "
            + "Put `window` round a change, or choose another `input`.");

    public static RefusalException Flat(string output, TimeRange span) =>
        RefusalException.BadData(
            FlatReason, $"'{output}' is constant over {span}, so there is nothing to model. Check the channel.");

    public static RefusalException Absurd(string channel) =>
        RefusalException.BadData("ABSURD_VALUE", $"'{channel}' has values beyond ±1e9. Check its unit, or rescale it.");
}
