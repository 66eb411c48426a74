using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Kinetics;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Kinetics;

/// <summary><c>repeats</c>: the planner for the number of repeats of a step.</summary>
internal sealed class RepeatsCommand : LeafCommand
{
    private const string Seconds = "SECONDS";

    private readonly JsonOption json = new();
    private readonly ServerOption server = new();
    private readonly OptionBindings<PlanRepeatsRequest> flags = new OptionBindings<PlanRepeatsRequest>()
        .Number("--amplitude", "SIZE", "The response's amplitude. Required.", (plan, size) => plan.Amplitude = size)
        .Number("--noise-sd", "SIZE", "One breath's SD, in the same unit. Required.", (plan, sd) => plan.NoiseSd = sd)
        .Number("--tau", Seconds, "The tau expected. Default: 30.", (plan, tau) => plan.Tau = tau)
        .Number("--delay", Seconds, "The delay expected. Default: 13.", (plan, delay) => plan.Delay = delay)
        .Number("--correlation", "R", "Of successive breaths' noise. Default: 0.", (plan, r) => plan.Correlation = r)
        .Number("--breath-interval", Seconds, "Default: 2.6.", (plan, seconds) => plan.BreathInterval = seconds)
        .Number("--phase1", Seconds, "The time left out. Default: 20.", (plan, seconds) => plan.Phase1 = seconds)
        .Number("--duration", Seconds, "The fit's end. Default: 240.", (plan, seconds) => plan.Duration = seconds)
        .Number(
            "--target-half-width", Seconds, "Of tau. Default: 5.", (plan, seconds) => plan.TargetHalfWidth = seconds);

    public RepeatsCommand()
        : base(
            "repeats",
            "Plan how many repeats of a step will pin tau down.",
            example: "repeats --amplitude 800 --noise-sd 120")
    {
        foreach (var option in flags.Options.Concat([json, server]))
        {
            option.Required = option.Name is "--amplitude" or "--noise-sd";
            Options.Add(option);
        }

        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var request = flags.Read(parsed);
        using var channel = server.Connect(parsed);
        var plan = channel?.CreateCallInvoker() is { } invoker
            ? await new KineticsService.KineticsServiceClient(invoker)
                .PlanRepeatsAsync(request, cancellationToken: cancellation)
            : RepeatPlanner.Plan(request, Settings.Limits);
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
