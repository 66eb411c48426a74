using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class SampleSizeCommand : LeafCommand
{
    private readonly JsonOption json = new();
    private readonly OptionFlags flags = new(SampleSizeOptionSet.Instance);

    public SampleSizeCommand()
        : base(
            "sample-size",
            "Find how many subjects a t test needs.",
            example: "stats sample-size --effect-size 0.5")
    {
        AddOptions([.. flags.All, json]);
        SetAction(parsed =>
            json.Print(parsed, CohortAnalysis.SampleSizeFor((ComputeSampleSizeRequest)flags.Parse(parsed)), Print));
    }

    private static void Print(ComputeSampleSizeResponse size)
    {
        Terminal.Line($"Two groups: {size.PerGroup} subjects in each, for a power of {size.PerGroupPower:0.000}.");
        Terminal.Line($"Paired: {size.Pairs} subjects, for a power of {size.PairsPower:0.000}.");
    }
}
