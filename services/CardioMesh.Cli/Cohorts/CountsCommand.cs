using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Cli.Cohorts;

internal sealed class CountsCommand : LeafCommand
{
    private readonly Argument<int[]> counts = new("COUNT") { Description = "The number in each category." };
    private readonly JsonOption json = new();

    public CountsCommand()
        : base(
            "counts",
            "Test whether counts are even.",
            example: "stats counts 165 81")
    {
        Add(counts);
        Add(json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var given = parsed.GetValue(counts) ?? [];
        if (given.Length < 2 || given.Min() < 0 || given.Max() == 0)
        {
            throw RefusalException.BadOption("counts", "Give two or more counts, none below 0 and not all 0.");
        }

        var categories = given.Select((count, index) => new CategoryCount { Category = $"{index + 1}", Count = count });
        json.Print(parsed, CohortAnalysis.OfCounts(categories), CohortView.Print);
    }
}
