using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>The channels of a day of wear.</summary>
/// <param name="Input">Hip acceleration, in g.</param>
/// <param name="OutputName">The name by which the output was selected.</param>
/// <param name="OneMet">In the output's unit. Null where that cannot be known.</param>
/// <param name="ShowsDynamics">Whether input and output are sampled often enough for a gain.</param>
public sealed record DailyChannels(
    Series Input,
    Series Output,
    string OutputName,
    Series? Cadence,
    Series[] Others,
    double? OneMet,
    bool ShowsDynamics)
{
    /// <summary>mL/kg/min.</summary>
    private const double Met = 3.5;

    /// <summary>Seconds between samples. Beyond it a cycle of 0.01 Hz has under three.</summary>
    private const double SparsestInterval = 33;

    /// <summary>The channels that serve as the output unless one is named, best first.</summary>
    public static IReadOnlyList<string> Outputs { get; } = ["vo2_predicted", "vo2_kg_predicted", "vo2", "vo2_kg"];

    /// <summary>The channels, beside the input, the output and cadence, that get a histogram.</summary>
    public static IReadOnlyList<string> Vitals { get; } = ["hr", "ve", "bf"];

    internal IEnumerable<Series> All => new[] { Input, Output, Cadence }.Concat(Others).OfType<Series>();

    /// <summary>The input as the channel <c>acc</c>.</summary>
    /// <exception cref="RefusalException">It is missing, or is in counts and the options give no scale.</exception>
    public static Series Acceleration(
        SignalSet? signals, DailyOptions options, Limits limits, Notices notices)
    {
        // An ActiGraph export has this in place of acceleration.
        var counts = options.Input == "acc" ? signals.Find("vector_magnitude", limits) : null;
        var input = DerivedChannels.Find(signals, options.Input, options.RawAxes, limits, notices)
            ?? counts ?? signals.Require(options.Input, limits);
        if (input.Unit != "g" && !options.HasScale)
        {
            throw RefusalException.BadData(
                "ACCELERATION_NOT_IN_G",
                $"'{input.Name}' is in {(input.Unit is "" ? "counts or an unknown unit" : input.Unit)}, and the "
                + $"{options.Threshold} g rule needs g. Give the g per count with `scale`.");
        }

        var scale = options.HasScale ? options.Scale : 1;
        return Sampling.Checked(
            new Series("acc", "g", input.Times, Array.ConvertAll(input.Values, value => scale * value)));
    }

    /// <summary>The output that the data offer, or null where VO2 must be predicted first.</summary>
    public static string? OutputIn(SignalSet? signals) =>
        Outputs.FirstOrDefault(
            name => signals?.Channels.Any(one => one.Name == name && one.Values.Count > 0) ?? false);

    /// <param name="state">Its output, if it has one, is the one to use. It takes the unit and the warnings.</param>
    /// <param name="isPart">Whether a missing output is only a gap in a longer recording.</param>
    internal static DailyChannels Of(
        SignalSet? signals, DailyOptions options, DailyState state, bool isPart, Limits limits)
    {
        var notices = new Notices();
        var input = Acceleration(signals, options, limits, notices);
        string?[] choices = [options.Output, state.Options.Output, OutputIn(signals)];
        var name = choices.FirstOrDefault(choice => choice is not (null or ""))
            ?? throw RefusalException.BadData(
                "CHANNEL_MISSING",
                "There is no VO2, measured or predicted. Predict it first.");
        var output = new Series(name[(name.LastIndexOf('/') + 1)..], "", [], []);
        if ((isPart ? signals.Find(name, limits) : signals.Require(name, limits)) is { } found)
        {
            output = Sampling.Checked(found);
            DailyStates.SetOutputUnit(state, name, output.Unit);
        }

        var cadence = Optional("cadence");
        var others = Vitals.Where(vital => vital != output.Name).Select(Optional).OfType<Series>().ToArray();
        var interval = Math.Max(input.UsualInterval(), output.UsualInterval());
        var channels = new DailyChannels(
            input, output, name, cadence, others, MetOf(output, options, signals!), interval <= SparsestInterval);
        channels.Warn(interval, notices);
        DailyStates.Keep(notices, state);
        return channels;

        Series? Optional(string channel)
        {
            try
            {
                return DerivedChannels.Find(signals, channel, fromAxes: false, limits, notices) is { } series
                    ? Sampling.Checked(series)
                    : null;
            }
            catch (RefusalException refusal)
            {
                notices.Note("CHANNEL_NOT_USED", $"'{channel}' was not used. {refusal.Message}");
                return null;
            }
        }
    }

    private static double? MetOf(Series output, DailyOptions options, SignalSet signals)
    {
        var mass = options.HasMass ? options.Mass : signals.Subject?.Mass;
        return (output.Name, output.Unit) switch
        {
            ("vo2_kg" or "vo2_kg_predicted", "mL/kg/min" or "") => Met,
            ("vo2" or "vo2_predicted", "mL/min" or "") when mass > 0 => Met * mass,
            _ => null,
        };
    }

    private void Warn(double interval, Notices notices)
    {
        if (!ShowsDynamics)
        {
            notices.Check(
                "COARSE_SAMPLING",
                $"Samples {interval:0} s apart cannot show 0.01 Hz, so they gave no windows. "
                + "Export shorter epochs.");
        }

        if (OneMet is null)
        {
            notices.Note(
                "NO_INTENSITY",
                "METs need VO2 per kg, or VO2 and a mass, so time by intensity is left out. Give `mass`.");
        }

        if (Cadence is null)
        {
            notices.Note(
                "NO_WALKING_BOUTS",
                "Walking bouts need the channel 'cadence' or raw axes, and are left out without either.");
        }

        if (Input.Values.Count(value => value is > 0.9 and < 1.1) > Input.Count / 2)
        {
            notices.DoNotUse(
                "GRAVITY_INCLUDED",
                "The acceleration is mostly near 1 g, so it seems to include gravity. Supply the raw axes.");
        }
    }
}
