using System.CommandLine;
using CardioMesh.Client;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Plans;

internal sealed class AddRuleCommand : PlanCommand
{
    private readonly Argument<string> text = new("RULE") { Description = RuleText.Help };
    private readonly IdOption id = new(
        "--id", "The rule's id. A rule that has it is replaced. Default: from its contents.");
    private readonly Option<string[]> visits = new("--visit")
    {
        Description = "A visit that the study's rule applies to. May be repeated. Default: all.",
        HelpName = "ID",
    };
    private readonly ScopeOptions scope;

    public AddRuleCommand()
        : base(
            "add",
            "Add a rule to a study's plan, or to one recording's, which also analyses a closed recording.",
            example: "plan add \"kinetics --onset 360\" --study trial")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(text);
        AddOptions(id, visits);
    }

    protected override async Task<Plan?> ApplyAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var target = StudyOrRecording(scope.Read(parsed));
        var rule = RuleText.Parse(parsed.GetRequiredValue(text));
        rule.Id = parsed.GetValue(id) ?? rule.Id;
        rule.Visits.Add(parsed.GetValue(visits) ?? []);
        if (target.Recording is not null)
        {
            var request = new SetRecordingRuleRequest { Name = target.Name, Rule = rule };
            return (await client.Recordings.SetRecordingRuleAsync(request, cancellationToken: cancellationToken)).Plan;
        }

        return (await client.Studies.SetStudyRuleAsync(
            new() { Name = target.Name, Rule = rule }, cancellationToken: cancellationToken)).Plan;
    }
}

internal sealed class ListRulesCommand : PlanCommand
{
    private readonly ScopeOptions scope;

    public ListRulesCommand()
        : base(
            "list",
            "List a study's rules, or a recording's own.",
            example: "plan list --study trial") => scope = ScopeOptions.OfAnyPart(this);

    protected override async Task<Plan?> ApplyAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var target = StudyOrRecording(scope.Read(parsed));
        return target.Recording is null
            ? (await client.Studies.GetStudyAsync(
                new() { Name = target.Name }, cancellationToken: cancellationToken)).Plan
            : (await target.FindRecordingsAsync(client, cancellationToken))[0].Plan;
    }
}

internal sealed class RemoveRuleCommand : PlanCommand
{
    private readonly Argument<string> id = new("ID") { Description = "The rule's id, as 'plan list' shows it." };
    private readonly ScopeOptions scope;

    public RemoveRuleCommand()
        : base(
            "remove",
            "Remove a rule from a study's plan, or from one recording's. Its results stay stored.",
            example: "plan remove kinetics-5212ceaf --study trial")
    {
        scope = ScopeOptions.OfAnyPart(this);
        Add(id);
    }

    protected override async Task<Plan?> ApplyAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (target, unwanted) = (StudyOrRecording(scope.Read(parsed)), parsed.GetRequiredValue(id));
        return target.Recording is null
            ? (await client.Studies.RemoveStudyRuleAsync(
                new() { Name = target.Name, RuleId = unwanted }, cancellationToken: cancellationToken)).Plan
            : (await client.Recordings.RemoveRecordingRuleAsync(
                new() { Name = target.Name, RuleId = unwanted }, cancellationToken: cancellationToken)).Plan;
    }
}
