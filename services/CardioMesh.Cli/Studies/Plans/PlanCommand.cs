using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Transfer;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Studies.Plans;

/// <summary>A command that ends by printing a plan as it then stands.</summary>
internal abstract class PlanCommand(string name, string description, string example)
    : ClientCommand(name, description, example)
{
    protected abstract Task<Plan?> ApplyAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken);

    protected sealed override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var plan = await ApplyAsync(client, parsed, cancellationToken) ?? new Plan();
        Print(parsed, plan, () => Terminal.Table(["rule", "when", "analysis", "visits"], plan.Rules.Select(Row)));
        return 0;
    }

    protected static Scope StudyOrRecording(Scope scope) =>
        scope is { Subject: not null, Recording: null }
            ? throw RefusalException.BadOption(
                "subject", "A plan belongs to a study or to a recording. Add --recording, or leave out --subject.")
            : scope;

    private static string[] Row(Rule rule) =>
    [
        rule.Id,
        TriggerWords.Of(rule.Trigger),
        JsonFormatter.Default.Format(rule.Analysis),
        string.Join(", ", rule.Visits.DefaultIfEmpty("all")),
    ];
}
