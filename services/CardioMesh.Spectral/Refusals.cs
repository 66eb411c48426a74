using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Spectral;

/// <summary>The named causes for which data give no MNG.</summary>
public static class Refusals
{
    public static RefusalException LessThanOnePeriod(double start, int period, double from, double to) =>
        RefusalException.BadData(
            "LESS_THAN_ONE_PERIOD",
            $"There is less than one period: the one from {start:0.#} s lasts {period} s, and the data run from "
            + $"{from:0.#} to {to:0.#} s. Check `starts` and `period`, or record for longer.");

    public static RefusalException TooFewPeriods(double start, int found, int asked) =>
        RefusalException.BadData(
            "TOO_FEW_PERIODS",
            $"The data hold {found} of the {asked} whole periods asked for from {start:0.#} s. Lower `periods`.");

    public static RefusalException Overlap(double start, double next) =>
        RefusalException.BadOption(
            "starts",
            $"The start at {next} s falls within the periods from {start} s. Give each bout once, or lower `periods`.");

    public static RefusalException Gap(string description) =>
        RefusalException.BadData(
            "GAP_IN_PERIOD",
            $"{description} Leave such periods out with `skip_gaps`, or bridge the gap by raising `max_gap`.");

    public static RefusalException OnlyGaps(string description) =>
        RefusalException.BadData("GAP_IN_PERIOD", $"{description} No period is left. Raise `max_gap` to bridge it.");

    public static RefusalException NoProtocol(Series input) =>
        RefusalException.BadData(
            "NO_PROTOCOL",
            $"The {input.Times[^1] - input.Times[0]:0} s of '{input.Name}' hold less than one whole period, without a "
            + "gap, of any PRBS or PRTS, and do not repeat. Check `input`, or give `period` and `starts`.");

    public static RefusalException NoEnergy(string input, int harmonic, string why) =>
        RefusalException.BadData(
            "HARMONIC_NOT_EXCITED",
            $"'{input}' has no energy at harmonic {harmonic}, so there is no gain there. {why}");

    public static RefusalException BandNotCovered(string why) => RefusalException.BadData("BAND_NOT_COVERED", why);

    public static RefusalException Flat(string channel) =>
        RefusalException.BadData(
            "FLAT_SIGNAL", $"'{channel}' does not vary with the protocol's period. Check `output` and `starts`.");

    public static RefusalException TooSparse(string channel, double interval, double frequency) =>
        RefusalException.BadData(
            "TOO_SPARSE",
            $"'{channel}' has a sample every {interval:0.#} s, too few to show {1000 * frequency:0.#} mHz. "
            + "Export it breath by breath.");
}
