using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace CardioMesh.Gateway.Resources;

internal sealed class StudyGrpcService(StudyStore studies, AnalysisRegistry analyses, TimeProvider clock)
    : StudyService.StudyServiceBase
{
    private static readonly string[] Changeable = ["display_name", "plan", "plan_locked"];

    [Requires(Right.Administer)]
    public override Task<Study> CreateStudy(CreateStudyRequest request, ServerCallContext context)
    {
        var study = new Study
        {
            Name = ResourceName.NewStudy(request.StudyId, "study_id").ToString(),
            DisplayName = request.Study?.DisplayName ?? "",
            Plan = request.Study?.Plan,
            PlanLocked = request.Study?.PlanLocked ?? false,
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        Check(study);
        return studies.CreateAsync(study, RequestFields.RequestId(request.RequestId), context.Caller().Id);
    }

    [Requires(Right.Read)]
    public override Task<Study> GetStudy(GetStudyRequest request, ServerCallContext context) =>
        studies.GetAsync(ResourceName.ParseStudy(request.Name));

    [Requires(Right.Read)]
    public override async Task<ListStudiesResponse> ListStudies(ListStudiesRequest request, ServerCallContext context)
    {
        var only = context.Caller().Study;
        var (items, next) = await Paging.ByNameAsync(
            request.PageSize,
            request.PageToken,
            (after, count) => studies.ListAsync(only, after, count),
            study => study.Name);
        return new ListStudiesResponse { Studies = { items }, NextPageToken = next };
    }

    [Requires(Right.Administer)]
    public override Task<Study> UpdateStudy(UpdateStudyRequest request, ServerCallContext context)
    {
        var update = request.Study ?? new Study();
        return EditAsync(ResourceName.ParseStudy(update.Name, "study.name"), context, study =>
        {
            if (request.PlanEtag is not "" && request.PlanEtag != study.Plan.Etag())
            {
                throw new RefusalException(
                    StatusCode.Aborted, "PLAN_CHANGED", "The plan has changed since it was read. Read it again.");
            }

            if (request.UpdateMask is { Paths.Count: > 0 } mask)
            {
                UpdateMask.Apply(mask, update, study, Changeable);
            }
            else
            {
                study.DisplayName = update.DisplayName.Length > 0 ? update.DisplayName : study.DisplayName;
                study.Plan = update.Plan ?? study.Plan;
                study.PlanLocked |= update.PlanLocked;
            }
        });
    }

    [Requires(Right.Administer)]
    public override Task<Study> SetStudyRule(SetStudyRuleRequest request, ServerCallContext context) =>
        EditAsync(
            ResourceName.ParseStudy(request.Name), context, study => study.Plan =
                study.Plan.With(request.Rule ?? new()));

    [Requires(Right.Administer)]
    public override Task<Study> RemoveStudyRule(RemoveStudyRuleRequest request, ServerCallContext context) =>
        EditAsync(
            ResourceName.ParseStudy(request.Name),
            context,
            study => study.Plan = study.Plan.Without(ResourceName.CheckId(request.RuleId, "rule_id"), study.Name));

    private Task<Study> EditAsync(ResourceName name, ServerCallContext context, Action<Study> edit)
    {
        return studies.UpdateAsync(name, EditAndCheck, context.Caller().Id);

        void EditAndCheck(Study study)
        {
            edit(study);
            Check(study);
        }
    }

    private void Check(Study study)
    {
        RequestFields.CheckText(study.DisplayName, "display_name");
        analyses.Check(study.Plan, ResourceName.ParseStudy(study.Name));
    }
}
