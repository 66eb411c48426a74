using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Cli.Studies.Plans;

internal sealed class LockPlanCommand : ClientCommand
{
    private readonly ScopeOptions scope;
    private readonly bool locks;

    private LockPlanCommand(string name, string description, bool locks)
        : base(name, description, example: $"plan {name} --study trial") =>
        (scope, this.locks) = (ScopeOptions.OfStudy(this), locks);

    public static LockPlanCommand Lock() => new("lock", "Keep sites from replacing the study's rules.", locks: true);

    public static LockPlanCommand Unlock() => new("unlock", "Let sites replace the study's rules.", locks: false);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var request = new UpdateStudyRequest
        {
            Study = new() { Name = scope.Read(parsed).Name, PlanLocked = locks },
            UpdateMask = FieldMask.FromString("plan_locked"),
        };
        var study = await client.Studies.UpdateStudyAsync(request, cancellationToken: cancellationToken);
        Print(parsed, study, () => Terminal.Line($"The plan of {study.Name} is {(locks ? "locked" : "not locked")}."));
        return 0;
    }
}

internal sealed class ApplyPlanCommand : ClientCommand
{
    private readonly ScopeOptions scope;

    public ApplyPlanCommand()
        : base(
            "apply", "Have closed recordings follow the study's present plan.", example: "plan apply --study trial") =>
        scope = ScopeOptions.OfAnyPart(this);

    protected override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var changed = new ListRecordingsResponse
        {
            Recordings = { await scope.Read(parsed).ApplyPlanAsync(client, cancellationToken) },
        };
        Print(parsed, changed, () => Terminal.Line($"Recordings brought up to date: {changed.Recordings.Count:N0}."));
        return 0;
    }
}
