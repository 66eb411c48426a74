using System.CommandLine;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.Cli.Output;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses;

/// <summary><c>repeats</c>: the planner for the number of repeats of a step.</summary>
internal sealed class RepeatsCommand : LeafCommand
{
    private readonly OptionFlags flags = new(RepeatsOptionSet.Instance);
    private readonly JsonOption json = new();
    private readonly ServerOption server = new();

    public RepeatsCommand()
        : base(
            "repeats",
            "Plan how many repeats of a step will pin tau down.",
            example: "repeats --amplitude 800 --noise-sd 120")
    {
        AddOptions([.. flags.All, json, server]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var plan = await new KineticsService.KineticsServiceClient(server.Services(parsed))
            .PlanRepeatsAsync((PlanRepeatsRequest)flags.Read(parsed), cancellationToken: cancellation);
        json.Print(parsed, plan, Print);
    }

    private static void Print(PlanRepeatsResponse plan)
    {
        Terminal.Table(
            ["repeats", "expected 95% interval of tau"],
            plan.HalfWidths.Select((halfWidth, index) => new[] { $"{index + 1}", $"±{halfWidth:0.0} s" }));
        Terminal.Line($"Repeats needed for under ±{plan.Assumptions.TargetHalfWidth} s: {plan.RepeatsNeeded}");
        Terminal.Warnings(plan.Warnings);
    }
}
