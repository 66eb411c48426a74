using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public sealed class StairsOptionSet : OptionSet<StairsOptions>
{
    private StairsOptionSet()
    {
        Add("age", "Age", "Gives the maximal heart rate.")
            .Range(StairsGuidance.MinAge, StairsGuidance.MaxAge, "years").Otherwise("the subject's").Basic()
            .OnlyIf(o => !o.HasMaxHr, "`max_hr` is left out");
        Add("max_hr", "Maximal heart rate", "What the zone is a share of.")
            .Range(60, 250, "bpm").Otherwise("205.8 - 0.685 age").Basic();
        Add("upper", "Upper limit", "Descend above this share of it.").Range(10, 100, "%").Default(80).Basic();
        Add("lower", "Lower limit", "Climb again below this share.").Range(5, 99, "%").Default(60).Basic();
        Add("channel", "Channel", "The heart rate.").Default("hr").Basic();
    }

    public static StairsOptionSet Instance { get; } = new();

    protected override void CheckTogether(StairsOptions options) =>
        OptionCheck.Within("lower", options.Lower, 5, options.Upper - 1, "%");
}
