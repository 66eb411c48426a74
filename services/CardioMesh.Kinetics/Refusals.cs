using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics;

/// <summary>The named causes for which data give no fit.</summary>
internal static class Refusals
{
    public static RefusalException OnsetOutside(double onset, Series series) =>
        RefusalException.BadData(
            "ONSET_OUTSIDE_RECORD",
            $"The onset at {onset} s is outside the record: '{series.Name}' runs from {series.Times[0]:0.#} to "
            + $"{series.Times[^1]:0.#} s. Give --onset in seconds on the record's clock.");

    public static RefusalException TooFewPoints(string where, int count, int needed) =>
        RefusalException.BadData(
            "TOO_FEW_POINTS",
            $"There are {count} points {where}, and the fit needs {needed}. Check --onset, or widen the window.");

    public static RefusalException Flat(string channel) =>
        RefusalException.BadData(
            "FLAT_SIGNAL", $"'{channel}' does not change after the onset by more than its noise. Check --onset and --channel.");

    public static RefusalException NotConverged(string what) =>
        RefusalException.BadData(
            "NOT_CONVERGED",
            $"The fit of {what} did not converge: the data do not follow an exponential. Check --onset and --duration.");
}
