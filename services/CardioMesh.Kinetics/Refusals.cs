using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>The named causes for which data give no fit.</summary>
internal static class Refusals
{
    public static RefusalException OnsetOutside(double onset, Series series) =>
        RefusalException.BadData(
            "ONSET_OUTSIDE_RECORD",
            $"The onset at {onset} s is outside the record: '{series.Name}' runs from {series.Times[0]:0.#} to "
            + $"{series.Times[^1]:0.#} s. Give `onsets` in seconds on the record's clock.");

    public static RefusalException TooFewPoints(string where, int count, int needed) =>
        RefusalException.BadData(
            "TOO_FEW_POINTS",
            $"There are {count} points {where}, and the fit needs {needed}. Check `onsets`, or widen the window.");

    public static RefusalException Flat(string channel) =>
        RefusalException.BadData(
            "FLAT_SIGNAL",
            $"'{channel}' does not change after the onset by more than its noise. Check `onsets` and `channel`.");

    public static RefusalException NotConverged(string what) =>
        RefusalException.BadData(
            "NOT_CONVERGED",
            $"The fit of {what} did not converge: the data follow no exponential. Check `onsets` and `duration`.");

    public static RefusalException NoOnset(string searched) =>
        RefusalException.BadData(
            "NO_ONSET", $"No step of a minute or more was found in {searched}. Say when each begins with `onsets`.");

    public static RefusalException NoRepeat(IEnumerable<Notice> causes) => RefusalException.BadData(
        "NO_ONSET", $"No recording has a step to pool. {causes.Last().Text}");

    public static RefusalException NoBaseline() =>
        RefusalException.BadData(
            "NO_BASELINE",
            "There is no sample before or at the onset, so amplitude and delay cannot be told apart. "
            + "Check `onsets`, raise `baseline`, or fit from the onset with `phase1` 0.");

    public static RefusalException TooManyPoints(int allowed) =>
        RefusalException.BadData(
            "TOO_MANY_POINTS",
            $"The windows hold more than {allowed:N0} samples. Average the channel down to 10 Hz or less first.");

    public static RefusalException NoBreak(string what) =>
        RefusalException.BadData(
            "NO_BREAK", $"No {what} was found after the onset. Use `phase1` in place of the rule.");
}
