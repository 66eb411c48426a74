using CardioMesh.Core;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;

namespace CardioMesh.Fir.Preparation;

/// <summary>The input and the output of a fit, each at its own times.</summary>
/// <param name="FromCues">Whether the input was made from stair cues.</param>
internal sealed record FirChannels(Series Input, Series Output, bool FromCues)
{
    /// <summary>Sums of fourth powers stay finite and normal for any magnitude between this and its inverse.</summary>
    public const double Largest = 1e20;

    /// <summary>The channels that serve as the input unless one is named, best first.</summary>
    public static IReadOnlyList<string> Inputs { get; } =
        ["power", "speed", StairCues.Direction, "acc", "cadence", "stepping", "grade", "angle", "fes"];

    /// <summary>Also records in the options the input and the mass that were used.</summary>
    public static FirChannels Select(SignalSet? signals, FirOptions options, Limits limits)
    {
        if (options.Input is "")
        {
            options.Input = InputChoice.FirstThatVaries(signals, Inputs, options.Output)
                ?? (signals?.Markers.Any(StairCues.IsCue) == true
                    ? StairCues.Direction
                    : RawAxes.Channels.All(signals.HasOne) ? "acc" : throw InputChoice.NoneOf(Inputs));
        }

        var fromCues = options.Input == StairCues.Direction && signals.Find(options.Input, limits) is null;
        var input = fromCues
            ? StairCues.ToDirection(signals)
            : RawAxes.Derive(signals, [options.Input], limits).FirstOrDefault()
                ?? signals.Require(options.Input, limits);
        var output = signals.Require(options.Output, limits);
        Series[] both = [input, output];
        if (Array.Find(both, series => series.Values.Any(value => Math.Abs(value) > Largest)) is { } huge)
        {
            throw Refusals.Absurd(huge.Name);
        }

        if (options.PerKg)
        {
            var mass = options.HasMass ? options.Mass : signals?.Subject?.Mass;
            options.Mass = mass is >= FirParameters.MinMass and <= FirParameters.MaxMass
                ? mass.Value
                : throw Refusals.NoMass();
            output = output with
            {
                Unit = output.Unit == "mL/min" ? "mL/kg/min" : Per(output.Unit, "kg"),
                Values = Array.ConvertAll(output.Values, value => value / options.Mass),
            };
        }

        return new FirChannels(input, output, fromCues);
    }

    /// <summary>Such as <c>mL/min per W</c>.</summary>
    public string GainUnit => Per(Output.Unit, Input.Unit);

    private static string Per(string unit, string divisor) =>
        divisor is "" ? unit : $"{unit} per {divisor}".TrimStart();
}
