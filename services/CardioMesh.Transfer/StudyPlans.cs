using CardioMesh.Client;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Transfer;

public static class StudyPlans
{
    public static async Task<Plan> ReadPlanAsync(
        this CardioMeshClient client, Scope scope, CancellationToken cancellationToken) =>
        (await client.Studies.GetStudyAsync(
            new() { Name = scope.StudyName }, cancellationToken: cancellationToken)).Plan ?? new Plan();

    public static async Task<Plan?> WritePlanAsync(
        this CardioMeshClient client, Scope scope, IEnumerable<Rule> rules, CancellationToken cancellationToken)
    {
        var request = new UpdateStudyRequest
        {
            Study = new Study { Name = scope.StudyName, Plan = new Plan { Rules = { rules } } },
            UpdateMask = FieldMask.FromString("plan"),
        };
        return (await client.Studies.UpdateStudyAsync(request, cancellationToken: cancellationToken)).Plan;
    }
}
