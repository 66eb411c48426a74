using System.CommandLine;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class SampleSizeCommand : LeafCommand
{
    private readonly JsonOption json = new();
    private readonly OptionBindings<ComputeSampleSizeRequest> flags = new OptionBindings<ComputeSampleSizeRequest>()
        .Add(
            new Option<double>("--effect-size")
            {
                Description = "The difference to detect over the standard deviation (for pairs, of their differences).",
                HelpName = "D",
                Required = true,
            },
            (request, size) => request.EffectSize = size)
        .Number(
            "--power", "SHARE", "The chance of detecting it. Default: 0.8.", (request, share) => request.Power = share)
        .Number("--alpha", "SHARE", "The two-sided level. Default: 0.05.", (request, share) => request.Alpha = share);

    public SampleSizeCommand()
        : base(
            "sample-size",
            "Find how many subjects a t test needs.",
            example: "stats sample-size --effect-size 0.5")
    {
        AddOptions([.. flags.Options, json]);
        SetAction(parsed => json.Print(parsed, CohortAnalysis.SampleSizeFor(flags.Read(parsed)), Print));
    }

    private static void Print(ComputeSampleSizeResponse size)
    {
        Terminal.Line($"Two groups: {size.PerGroup} subjects in each, for a power of {size.PerGroupPower:0.000}.");
        Terminal.Line($"Paired: {size.Pairs} subjects, for a power of {size.PairsPower:0.000}.");
    }
}
