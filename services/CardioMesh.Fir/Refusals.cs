using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Fir;

/// <summary>The named causes for which data give no impulse response.</summary>
internal static class Refusals
{
    public static RefusalException ConstantInput(string channel, double from, double to) =>
        RefusalException.BadData(
            "CONSTANT_INPUT",
            $"The input '{channel}' never changes in the part to fit ({from:0.##} to {to:0.##} s), so it shows no "
            + "response. Check `input`, or fit a part that has a step.");

    public static RefusalException ConstantOutput(string channel) =>
        RefusalException.BadData(
            "FLAT_SIGNAL", $"The output '{channel}' never changes in the part to fit. Check `output`.");

    public static RefusalException TooShort(int rows, int needed, FirOptions options, int missing) =>
        RefusalException.BadData(
            "RECORD_TOO_SHORT",
            $"The record is too short for order {options.Order}: it leaves {rows:N0} rows of {options.Step} s to fit, "
            + $"and {needed:N0} are needed. Lower `order`"
            + (options.Holdout > 0 ? " or `holdout`" : "")
            + (missing > 0 ? $", or raise `max_gap`: gaps cost {missing:N0} rows." : ", or use a longer record."));

    public static RefusalException TooFewSamples(string channel, int count, int needed) =>
        RefusalException.BadData(
            "RECORD_TOO_SHORT",
            $"The record is too short: '{channel}' has {count} samples in the part to fit, and {needed} are needed. "
            + "Use a longer one.");

    public static RefusalException NoOverlap(Series input, Series output) =>
        RefusalException.BadData(
            "NO_OVERLAP",
            $"There is no time to fit: '{input.Name}' runs from {input.Times[0]:0.##} to {input.Times[^1]:0.##} s "
            + $"and '{output.Name}' from {output.Times[0]:0.##} to {output.Times[^1]:0.##} s. Check their clocks, "
            + "`start` and `end`.");

    public static RefusalException NoMass() =>
        RefusalException.BadData(
            "MASS_MISSING", "The subject's mass is not known, and `per_kg` needs it. Give `mass`.");

    public static RefusalException Absurd(string channel) =>
        RefusalException.BadData(
            "ABSURD_VALUE",
            $"'{channel}' has values too large to be measurements. Leave missing samples out, or rescale it.");

    public static RefusalException PenaltyTooWeak() =>
        RefusalException.BadData(
            "ILL_CONDITIONED",
            "The penalty is too weak to tell from rounding on this data. Raise `gamma`, or leave it to be tuned.");

    public static RefusalException SparseFitFailed() =>
        RefusalException.BadData(
            "NOT_CONVERGED", "The L1 fit did not converge. Lower `order` or `alpha`, or use `kernel` tc.");
}
