using CardioMesh.Analyses.Options;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Analyses.Kinetics;

public sealed class KineticsOptionSet : OptionSet<KineticsOptions>
{
    private KineticsOptionSet()
    {
        AddSteps();
        AddWindow();
        AddPreparation();
        AddBounds();
        AddSearch();
    }

    public static KineticsOptionSet Instance { get; } = new();

    protected override void CheckTogether(KineticsOptions options)
    {
        Require(
            options.Duration > options.Phase1 || options.StartRule is not "fixed",
            "duration",
            $"The fit would end at {options.Duration} s, within phase I. Raise `duration` or lower `phase1`.");
        Require(
            !FitsFromOnset(options) || options.StartRule is "fixed",
            "start_rule",
            $"`model` {options.Model} fits from the onset on. Leave out `start_rule`.");
        Require(
            options.Model is "mono" || options.EndRule is not "tau-drift",
            "end_rule",
            "`end_rule` tau-drift cuts the slow component off, so it needs `model` mono.");
        Require(
            options is { Preset: "" }
                or ({ Model: "mono", StartRule: "fixed", EndRule: "fixed", KeepErrant: false, HasBin: false }
                and { HasMovingAverage: false, Interpolate: false, TauBounds: null, DelayBounds: null }),
            "preset",
            "`preset` whippr sets the model, the cleaning, the averaging and the window's rules, and has no bounds. "
            + "Leave out those options, or the preset.");
        Within("step_watts", options.HasStepWatts ? Math.Abs(options.StepWatts) : 1, 0.1, 10_000, "W");
        CheckBounds("tau_bounds", options.TauBounds, least: 0.01);
        CheckBounds("slow_tau_bounds", options.SlowTauBounds, least: 0.01);
        CheckBounds("phase1_tau_bounds", options.Phase1TauBounds, least: 0.01);
        CheckBounds("delay_bounds", options.DelayBounds, least: -1000);
        CheckBounds("slow_delay_bounds", options.SlowDelayBounds, least: 0);
        CheckBounds("phase1_delay_bounds", options.Phase1DelayBounds, least: 0);
        Require(
            options.Exclude.All(span => span.From <= span.To),
            "exclude",
            "`exclude` takes spans such as 400-410, each with its earlier time first.");
        OrderOnsets(options);
    }

    private void AddSteps()
    {
        Add("onsets", "Onsets", "When each repeat begins.")
            .Flags("--onset").Time().AtMost(1000).Otherwise("found in the recording").Basic().PerRecording();
        Add("channel", "Channel", "The channel to fit, or avo2diff.").Default("vo2").Basic();
        Add("model", "Model", "The phases to fit. Choose auto if the intensity is unknown.")
            .Choices("mono", "bi", "tri", "piecewise", "auto").Default("mono").Basic();
        Add("direction", "Direction", "The start of exercise, or recovery.").Choices("on", "off").Default("on").Basic();
        Add("preset", "Preset", "Repeat the procedure of the R package whippr.").Choices("whippr");
        Add("onset_from", "Source of the onsets", "Find them in markers, this channel, or the response.")
            .OnlyIf(o => o.Onsets.Count == 0, "`onsets` is left out");
        Add("onset_marker", "Marker of the onsets", "Take as onsets the markers that contain this text.")
            .OnlyIf(o => o is { Onsets.Count: 0, OnsetFrom: "" or "markers" }, "the onsets are found in markers");
        Add("step_watts", "Size of the step", "The change in work rate, for the gain.")
            .Unit("W").Otherwise("from power");
        Add("target_half_width", "Target precision", "The half-width of tau's interval to plan repeats for.")
            .Seconds(0.01, 1000).Default(5);
    }

    private void AddWindow()
    {
        Add("start_rule", "Start of the window", "How the first fitted time is found.")
            .Choices("fixed", "avo2-break", "turning-point")
            .Default(
                o => TakesNirsRules(o) && !o.HasPhase1 ? "turning-point" : "fixed", "fixed; turning-point for NIRS");
        Add("end_rule", "End of the window", "How the last fitted time is found.")
            .Choices("fixed", "tau-drift", "thb-rise")
            .Default(o => TakesNirsRules(o) && !o.HasDuration ? "thb-rise" : "fixed", "fixed; thb-rise for NIRS");
        Add("phase1", "Phase I", "The time left out after the onset.")
            .Seconds().Default(o => FitsFromOnset(o) ? 0 : 20, "20; 0 for tri and piecewise").Basic()
            .OnlyIf(o => o.StartRule is "fixed", "`start_rule` is fixed", keepDefault: true);
        Add("baseline", "Baseline", "The time before the onset that is averaged.").Seconds().Default(120);
        Add("duration", "Duration", "The time after the onset at which the fit ends.").Seconds().Default(240).Basic();
    }

    private void AddPreparation()
    {
        const string NotAuto = "`model` is not auto";
        Add("exclude", "Leave out", "Times whose samples are not used, such as 400-410,1080-1320.")
            .Joined('-').AtMost(1000);
        Add("keep_errant", "Keep errant breaths", "Keep coughs and swallows in the fit.");
        Add("moving_average", "Moving average", "Smooth over this many breaths.").Range(1, 1000)
            .OnlyIf(o => o.Model is not "auto", NotAuto);
        Add("ensemble", "Ensemble average", "Interpolate to 1 s and average the repeats.")
            .OnlyIf(o => o.Model is not "auto", NotAuto);
        Add("interpolate", "Interpolate", "Interpolate each repeat to 1 s.").Default(o => o.Ensemble, "")
            .OnlyIf(o => o.Model is not "auto", NotAuto);
        Add("bin", "Bin width", "Average in bins of this width.").Seconds(0.001)
            .OnlyIf(o => o.Model is not "auto", NotAuto);
    }

    private void AddBounds()
    {
        // Ventilation, CO2 output and heart rate are slower than VO2, and so are some patients.
        static bool IsWide(KineticsOptions o) => o.Model is "auto" || (o.Model is "mono" && !o.IsVo2());
        Bounds("tau_bounds", "Tau", "phase II's tau").Default(
            o => Between(o, (1, IsWide(o) ? 300 : 100), piecewise: (1, 1000)),
            "1 to 100; to 300 for auto, and for mono on other channels than VO2");

        // Phases I and II get ranges apart, or else they could swap places.
        Bounds("delay_bounds", "Delay", "phase II's delay").Default(
            o => Between(o, (o.FitsPhase1() ? 10 : 0, 60), piecewise: (0, o.Duration)), "0 to 60");
        Bounds("slow_tau_bounds", "Slow tau", "the slow component's tau")
            .Default(o => Between(o, (10, 300), piecewise: (1, 1000)), "10 to 300")
            .OnlyIf(FitsSlowComponent, "`model` has a slow component");
        Bounds("slow_delay_bounds", "Slow delay", "the slow component's delay")
            .Default(o => Between(o, (Math.Min(30, o.Duration), o.Duration), (0, o.Duration)), "30 to the duration")
            .OnlyIf(FitsSlowComponent, "`model` has a slow component");
        Bounds("phase1_tau_bounds", "Phase I tau", "phase I's tau")
            .Default(o => Between(o, (1, 30), piecewise: (1, 1000)), "1 to 30")
            .OnlyIf(o => o.FitsPhase1(), "`model` fits phase I");
        Bounds("phase1_delay_bounds", "Phase I delay", "phase I's delay")
            .Default(_ => new KineticsBounds { Low = 0, High = 10 }, "0 to 10")
            .OnlyIf(o => o.FitsPhase1() && o.Model is not "piecewise", "`model` is tri, or bi with `phase1` 0");

        OptionBuilder<KineticsOptions> Bounds(string field, string label, string of) =>
            Add(field, $"{label} bounds", $"The range of {of}.").Parts("low", "high").Unit("s");
    }

    private void AddSearch()
    {
        Add("phase_count", "Number of phases", "How many phases to fit.").Range(1, 3).Otherwise("by corrected AIC")
            .OnlyIf(o => o.Model is "piecewise", "`model` is piecewise");
        Add("search", "Search", "How the phases' starts are found.").Choices("global", "stochastic").Default("global")
            .OnlyIf(o => o.Model is "piecewise", "`model` is piecewise", keepDefault: true);
        Add("draws", "Draws", "How many sets of starts to try.").Range(1, 100_000).Default(300)
            .OnlyIf(o => o.Search is "stochastic", "`model` is piecewise and `search` is stochastic");
        Add("seed", "Seed", "The seed of the random numbers.").Default(0)
            .OnlyIf(o => o.Search is "stochastic", "`model` is piecewise and `search` is stochastic");
    }

    private static bool FitsFromOnset(KineticsOptions options) => options.Model is "tri" or "piecewise";

    private static bool FitsSlowComponent(KineticsOptions options) =>
        options.Model is "tri" or "auto" or "piecewise" || (options.Model is "bi" && !options.FitsPhase1());

    private static bool TakesNirsRules(KineticsOptions options) =>
        options.IsNirs() && options is { Model: "mono", Preset: "" };

    /// <summary>Null under a preset, which has no bounds.</summary>
    private static KineticsBounds? Between(KineticsOptions options, (double, double) usual, (double, double) piecewise)
    {
        var (low, high) = options.Model is "piecewise" ? piecewise : usual;
        return options.Preset is "" ? new() { Low = low, High = high } : null;
    }

    private static void CheckBounds(string field, KineticsBounds? bounds, double least) => Require(
        bounds is null
            || (least <= bounds.Low && bounds.Low <= bounds.High && bounds.High <= SignalValidation.MaxSeconds),
        field,
        $"`{field}` takes LOW,HIGH in seconds, with LOW at least {least} and HIGH no less than LOW.");

    private static void OrderOnsets(KineticsOptions options)
    {
        double[] onsets = [.. options.Onsets.Order()];
        foreach (var (onset, next) in onsets.Zip(onsets.Skip(1)))
        {
            Require(
                next - onset >= options.Duration - 1e-6,
                "onsets",
                $"The onset at {next} s falls within the {options.Duration} s fitted after the one at {onset} s. "
                + "Give onsets in seconds, each once, or lower `duration`.");
        }

        options.Onsets.Clear();
        options.Onsets.Add(onsets);
    }
}
