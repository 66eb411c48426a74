using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;
using static CardioMesh.Spectral.OptionChecks;

namespace CardioMesh.Spectral;

/// <summary>
/// Fills in the defaults of <see cref="MngOptions"/>, and refuses options that no data could satisfy.
/// </summary>
public static class MngDefaults
{
    public const int MaxHarmonic = 100;
    internal const int LongestPeriod = 10_000;
    private const int MaxStarts = 1000;

    /// <summary>A copy with its defaults set, and its starts and harmonics in order.</summary>
    public static MngOptions Complete(MngOptions? given)
    {
        var options = given?.Clone() ?? new MngOptions();
        options.Input = options.Input is "" ? "power" : options.Input;
        options.Output = options.Output is "" ? "vo2" : options.Output;
        options.Band = options.Band is "" ? "harmonics" : options.Band;
        options.Twin |= options.TwinSource is not null;
        Require(options.Input != options.Output, "output", "--input and --output are the same. Name two channels.");
        Require(
            options.Band is "harmonics" or "common" or "daily",
            "band",
            $"'{options.Band}' is not a --band. Choose one of: harmonics, common, daily.");
        WholeWithin("period", options.HasPeriod, options.Period, 60, LongestPeriod, "seconds");
        WholeWithin("periods", options.HasPeriods, options.Periods, 1, 100_000, "periods");
        Within("max_gap", options.HasMaxGap, options.MaxGap, 1, LongestPeriod, "seconds");
        Time("until", options.HasUntil, options.Until);
        Require(
            options.TwinSource is null or
            {
                Baseline: > -1e9 and < 1e9,
                Amplitude: (> -1e9 and < -1e-9) or (> 1e-9 and < 1e9),
                MeanResponseTime: >= 1 and <= 1000,
            },
            "twin_source",
            "--twin-from takes a baseline, an amplitude other than 0, and a mean response time of 1 to 1,000 s.");
        CheckDerivation(options);
        OrderStarts(options);
        OrderHarmonics(options);
        return options;
    }

    /// <summary>The options that give the same periods and harmonics again, with nothing left to find.</summary>
    internal static MngOptions WithFindings(MngOptions options, ComputeMngResponse response)
    {
        var (filled, bouts) = (new MngOptions(options) { Period = response.Protocol.Period }, response.Protocol.Bouts);
        filled.Starts.Clear();
        filled.Starts.Add(bouts.Select(bout => bout.Start));
        if (!options.SkipGaps && bouts.All(bout => bout.Periods == bouts[0].Periods))
        {
            filled.Periods = bouts[0].Periods;
        }

        if (options is { Band: "harmonics", Harmonics.Count: 0 })
        {
            filled.Harmonics.Add(response.Harmonics.Skip(1).Select(harmonic => harmonic.Number));
        }

        return filled;
    }

    private static void CheckDerivation(MngOptions options)
    {
        if (options.SpeedCalibration.Count > 0)
        {
            Require(options.Input == "speed", "speed_calibration", "--speed-calibration goes with --input speed.");
            SpeedLine.Through(options.SpeedCalibration);
        }

        Require(
            !options.RawAxes || options.Input is "acc" or "cadence" || options.SpeedCalibration.Count > 0,
            "raw_axes",
            "--raw-axes goes with --input acc, --input cadence or --speed-calibration.");
    }

    private static void OrderStarts(MngOptions options)
    {
        double[] starts = [.. options.Starts.Order()];
        Require(
            starts.Length <= MaxStarts && starts.All(SignalValidation.IsPlausibleTime),
            "starts",
            $"--start takes up to {MaxStarts:N0} times, in seconds from the recording's start.");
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

    private static void OrderHarmonics(MngOptions options)
    {
        // The first is always there, as what the others are divided by.
        int[] numbers = [.. options.Harmonics.Where(number => number != 1).Distinct().Order()];
        Require(
            options.Harmonics.Count == 0 || numbers is [>= 2, ..] and [.., <= MaxHarmonic],
            "harmonics",
            $"--harmonics takes numbers from 2 to {MaxHarmonic}, such as 2-6 or 3,5,7.");
        Require(
            numbers.Length == 0 || options.Band == "harmonics",
            "harmonics",
            $"--band {options.Band} has its own frequencies. Leave out --harmonics or --band.");
        options.Harmonics.Clear();
        options.Harmonics.Add(numbers);
    }
}
