using CardioMesh.Analyses.Options;
using CardioMesh.Core.Statistics;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

public sealed class SampleSizeOptionSet : OptionSet<ComputeSampleSizeRequest>
{
    private SampleSizeOptionSet()
    {
        Add("effect_size", "Effect size", "The difference to detect over the SD (for pairs, of their differences).")
            .Required();
        Add("power", "Power", "The chance of detecting it.").Otherwise($"{SampleSize.UsualPower}");
        Add("alpha", "Alpha", "The two-sided level.").Otherwise($"{SampleSize.UsualAlpha}");
    }

    public static SampleSizeOptionSet Instance { get; } = new();
}
