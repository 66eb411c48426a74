using CardioMesh.Analyses.Options;
using CardioMesh.Tilt;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Analyses.Tilt;

public sealed class TiltOptionSet : OptionSet<TiltOptions>
{
    private const int MaxTilts = 1000;

    private TiltOptionSet()
    {
        Add("input", "Input", "The channel that moves.").Otherwise("whichever of angle, stepping and fes does").Basic();
        Add("outputs", "Outputs", "The channels to model.")
            .Flags("--output").AtMost(8).Otherwise("those of hr, sbp and dbp that there are").Basic();
        Add("window", "Window", "The time to identify on.")
            .Parts("from", "to").Time()
            .Otherwise("round the input's first movement").Basic().PerRecording();
        Add("test", "Test span", "The time to test on.")
            .Parts("from", "to").Time().Otherwise("round the next movement; what follows a given window").Basic()
            .PerRecording();
        Add("angles", "Angles", "Build the angle from `events` or markers. With another input, where the table stood.")
            .Flags("--angle").Range(-180, 180, "deg").AtMost(MaxTilts);
        Add("events", "Events", "Four times for each tilt: the start and end of the way up, then of the way down.")
            .Time().AtMost(4 * MaxTilts).OnlyIf(o => o.Input is "" or TableInputs.Angle, "`input` is the angle")
            .PerRecording();
        Add("sigmoid", "Sigmoid", "Pass the angle through the sigmoid.").Choices("on", "off", "both").Default("on");
        Add("max_poles", "Most poles", "With 1, only first-order models are tried.")
            .Range(1, 2).Otherwise("2; 1 for FES");
        Add("settling_limit", "Settling limit", "Reject slower models.")
            .Seconds(10, 3600).Otherwise("180 for the angle; otherwise 300");
        Add("fes_range", "FES range", "The input is a current in this range, to turn into an FES level.")
            .Parts("Imin", "Imax").Range(0, 1000, "mA");
        Add("preset", "Preset", "Repeat the procedure of Sarabadani Tafreshi et al. 2017.")
            .Choices(TiltDefaults.Published);
        Add("keep_artefacts", "Keep artefacts", "Keep beats that lie over 30% off the running median.")
            .Default(o => o.Preset is TiltDefaults.Published, "");
    }

    public static TiltOptionSet Instance { get; } = new();

    protected override void CheckTogether(TiltOptions options)
    {
        Require(
            options.Outputs.Distinct().Count() == options.Outputs.Count
                && !options.Outputs.Intersect(["", options.Input]).Any(),
            "outputs",
            "`outputs` takes different channels, other than the input.");
        Require(
            options.FesRange is not [var least, var most] || TableInputs.FesSafety * most > least,
            "fes_range",
            "`fes_range` is IMIN,IMAX in mA, and 80% of IMAX must be more than IMIN.");
        Require(
            options.Window is not [var from, var to]
                || to - from is >= TiltDefaults.ShortestSpan and <= TiltDefaults.LongestWindow,
            "window",
            $"`window` is FROM,TO in seconds, from {TiltDefaults.ShortestSpan} to "
            + $"{TiltDefaults.LongestWindow:N0} s long.");
        Require(
            options.Test is not [var start, var end] || end - start >= TiltDefaults.ShortestSpan,
            "test",
            $"`test` is FROM,TO in seconds, at least {TiltDefaults.ShortestSpan} s long.");
        Require(
            options.Events.Count % 4 == 0 && options.Events.SequenceEqual(options.Events.Order()),
            "events",
            "`events` takes four rising times for each tilt: the start and end of the way up, then of the way down.");
        Require(
            options.Events.Count == 0 || options.Angles.Count == 1 || options.Angles.Count == options.Events.Count / 4,
            "angles",
            "`events` needs `angles`: the degrees of all the tilts, or of each.");
    }
}
