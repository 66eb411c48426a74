using CardioMesh.Analyses.Options;
using CardioMesh.Spectral;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Analyses.Spectral;

public sealed class MngOptionSet : OptionSet<MngOptions>
{
    private MngOptionSet()
    {
        Add("input", "Input", "The channel that follows the protocol.").Basic().Default(
            o => o.SpeedCalibration.Count > 0 ? "speed" : o.RawAxes ? "acc" : null,
            "the first of power, speed, acc, cadence and stepping that varies");
        Add("output", "Output", "The channel that responds.").Default("vo2").Basic();
        Add("period", "Period", "The protocol's period.")
            .Seconds(60, MngAnalysis.LongestPeriod).Whole().Otherwise("found from the input").Basic();
        Add("starts", "Starts", "Where each bout's first period begins, after its warm-up.")
            .Flags("--start").Time().AtMost(1000).Otherwise("found from the input").Basic().PerRecording();
        Add("periods", "Periods", "The periods from each start.")
            .Range(1, 100_000).Otherwise("as long as the input repeats").Basic();
        Add("band", "Band", "The frequencies to average.")
            .Choices("harmonics", "common", "daily").Default("harmonics").Basic();
        Add("harmonics", "Harmonics", "Those to average, such as 2-6 or 3,5,7.")
            .Range(1, MngAnalysis.MaxHarmonic).Otherwise("the excited ones up to 0.01 Hz")
            .OnlyIf(o => o.Band is "harmonics", "`band` is harmonics");
        Add("max_gap", "Longest gap", "The longest time between samples to bridge.")
            .Seconds(1, MngAnalysis.LongestPeriod).Otherwise("20");
        Add("skip_gaps", "Skip gaps", "Leave out a period that has a gap, instead of refusing it.");
        Add("until", "Until", "Use only the periods that have ended by then.").Time();
        Add("twin", "Linear twin", "Add a linear first-order twin, fitted to the averaged period.")
            .Default(o => o.TwinSource is not null, "");
        Add("twin_source", "Twin from a step test", "Add a twin with this baseline, amplitude and mean response time.")
            .Flags("--twin-from").Parts("baseline", "amplitude", "MRT");
        Add("speed_calibration", "Speed calibration", "Timed walks, as in 75:2.9,135:5.8, to derive km/h from cadence.")
            .OnlyIf(o => o.Input is "speed", "`input` is speed");
        Add("raw_axes", "From raw axes", "Derive the input from acc_x, acc_y and acc_z. Needed in a plan.").OnlyIf(
            o => o.Input is "acc" or "cadence" || o.SpeedCalibration.Count > 0,
            "`input` is acc or cadence, or `speed_calibration` is given");
    }

    public static MngOptionSet Instance { get; } = new();

    protected override void CheckTogether(MngOptions options)
    {
        Require(options.Input != options.Output, "output", "`input` and `output` are the same. Name two channels.");
        Require(
            options.TwinSource is null
                or ({ Baseline: > -1e9 and < 1e9, MeanResponseTime: >= 1 and <= 1000 }
                and { Amplitude: (> -1e9 and < -1e-9) or (> 1e-9 and < 1e9) }),
            "twin_source",
            "`twin_source` takes a baseline, an amplitude other than 0, and a mean response time of 1 to 1,000 s.");
        if (options.SpeedCalibration.Count > 0)
        {
            SpeedLine.Through(options.SpeedCalibration);
        }

        OrderStarts(options);

        // The first is always there, as what the others are divided by.
        int[] numbers = [.. options.Harmonics.Where(number => number != 1).Distinct().Order()];
        Require(options.Harmonics.Count == 0 || numbers.Length > 0, "harmonics", "`harmonics` needs one above 1.");
        options.Harmonics.Clear();
        options.Harmonics.Add(numbers);
    }

    private static void OrderStarts(MngOptions options)
    {
        double[] starts = [.. options.Starts.Order()];
        var length = Math.Max(options.Period * Math.Max(options.Periods, 1), 1);
        foreach (var (start, next) in starts.Zip(starts.Skip(1)))
        {
            if (next < start + length)
            {
                throw Refusals.Overlap(start, next);
            }
        }

        options.Starts.Clear();
        options.Starts.Add(starts);
    }
}
