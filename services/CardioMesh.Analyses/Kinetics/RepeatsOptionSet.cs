using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

/// <summary>What the planner of repeats assumes.</summary>
public sealed class RepeatsOptionSet : OptionSet<PlanRepeatsRequest>
{
    private RepeatsOptionSet()
    {
        Add("amplitude", "Amplitude", "The response's amplitude.").Required();
        Add("noise_sd", "Noise", "One breath's SD, in the same unit.").Range(1e-6, 1e9).Required();
        Add("tau", "Tau", "The tau expected.").Seconds(0.01, 10_000).Default(30);
        Add("delay", "Delay", "The delay expected.").Seconds().Default(13);
        Add("correlation", "Correlation", "Of successive breaths' noise.").Range(0, 0.999).Default(0);
        Add("breath_interval", "Breath interval", "The time between breaths.").Seconds(0.01, 1000).Default(2.6);
        Add("phase1", "Phase I", "The time left out.").Seconds().Default(20);
        Add("duration", "Duration", "The fit's end.").Seconds().Default(240);
        Add("target_half_width", "Target precision", "Of tau's interval.").Seconds(0.01, 1000).Default(5);
    }

    public static RepeatsOptionSet Instance { get; } = new();

    protected override void CheckTogether(PlanRepeatsRequest options) =>
        OptionCheck.Within("amplitude", options.Amplitude = Math.Abs(options.Amplitude), 1e-6, 1e9);
}
