using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Experiments;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;
using Google.Protobuf.Collections;

namespace CardioMesh.Tilt;

/// <summary>
/// Fills in the defaults of <see cref="TiltOptions"/>, and refuses options that no data could satisfy.
/// </summary>
public static class TiltDefaults
{
    public const string Published = "published";

    private const int MaxOutputs = 8;
    private const int MaxTilts = 1000;
    private const double LongestWindow = 6000;

    /// <summary>Checks what can be checked before the data say which input moves.</summary>
    public static void Check(TiltOptions? given) =>
        Complete(given, given?.Input is { Length: > 0 } input ? input : TableInputs.Angle);

    /// <summary>
    /// A copy with the defaults of the input's protocol. The outputs and the test span wait for the data.
    /// </summary>
    internal static TiltOptions Complete(TiltOptions? given, string input)
    {
        var options = given?.Clone() ?? new TiltOptions();
        var protocol = TiltProtocol.For(InputChannel.KindOf(input, options));
        options.Input = input;
        options.Preset = options.Preset is "" ? "" : Choice("preset", options.Preset, Published);
        options.Sigmoid = Choice("sigmoid", options.Sigmoid, "on", "off", "both");
        options.MaxPoles = options.HasMaxPoles ? options.MaxPoles : protocol.MaxPoles;
        options.SettlingLimit = options.HasSettlingLimit ? options.SettlingLimit : protocol.SettlingLimit;
        options.KeepArtefacts |= options.Preset is Published;
        Require(options.MaxPoles is 1 or 2, "max_poles", "--max-poles is 1 or 2.");
        Require(
            options.SettlingLimit is >= 10 and <= 3600, "settling_limit", "--settling-limit is from 10 to 3,600 s.");
        Require(
            options.Outputs.Count <= MaxOutputs && options.Outputs.Distinct().Count() == options.Outputs.Count
                && !options.Outputs.Contains(input) && !options.Outputs.Contains(""),
            "outputs",
            $"--output takes up to {MaxOutputs} different channels, other than the input.");
        Require(
            options.FesRange is []
                || (options.FesRange is [>= 0 and var least, < 1000 and var most]
                    && TableInputs.FesSafety * most > least),
            "fes_range",
            "--fes-range is IMIN,IMAX in mA, and 80% of IMAX must be more than IMIN.");
        if (options.Window.Count == 0)
        {
            options.Window.Add([protocol.WindowFrom, protocol.WindowTo]);
        }

        CheckSpans(options, windowGiven: given?.Window.Count > 0 || given?.Input is { Length: > 0 });
        CheckEvents(options);
        return options;
    }

    private static void CheckSpans(TiltOptions options, bool windowGiven)
    {
        Require(
            IsSpan(options.Window)
                && options.Window[1] - options.Window[0] is >= TimeRange.Shortest and <= LongestWindow,
            "window",
            $"--window is FROM,TO in seconds, from {TimeRange.Shortest} to {LongestWindow:N0} s long.");
        if (options.Test.Count > 0)
        {
            Require(
                IsSpan(options.Test) && options.Test[1] - options.Test[0] >= TimeRange.Shortest,
                "test",
                $"--test is FROM,TO in seconds, at least {TimeRange.Shortest} s long.");
            Require(
                options.Test[0] >= options.Window[1] || options.Test[1] <= options.Window[0],
                "test",
                $"The test span overlaps the window, {TimeRange.Of(options.Window)}, so it would test nothing. "
                + (windowGiven ? "Move one of them." : "Give --window too."));
        }
    }

    private static void CheckEvents(TiltOptions options)
    {
        var (events, angles) = (options.Events, options.Angles);
        Require(
            angles.Count <= MaxTilts && angles.All(angle => Math.Abs(angle) <= 180),
            "angles",
            "--angle takes degrees, from -180 to 180.");
        Require(
            events.Count % 4 == 0 && events.Count <= 4 * MaxTilts
                && events.All(SignalValidation.IsPlausibleTime) && events.SequenceEqual(events.Order()),
            "events",
            "--events takes four rising times for each tilt: the start and end of the way up, then of the way down.");
        Require(
            events.Count == 0 || angles.Count == 1 || angles.Count == events.Count / 4,
            "angles",
            "--events needs --angle: the degrees of all the tilts, or of each.");
    }

    private static bool IsSpan(RepeatedField<double> times) =>
        times.Count == 2 && times.All(SignalValidation.IsPlausibleTime);

    /// <summary>The first choice is the default.</summary>
    private static string Choice(string name, string given, params string[] choices)
    {
        Require(
            given is "" || choices.Contains(given), name,
            $"'{given}' is not a --{name}. Choose one of: {string.Join(", ", choices)}.");
        return given is "" ? choices[0] : given;
    }

    private static void Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            throw RefusalException.BadOption(field, message);
        }
    }
}
