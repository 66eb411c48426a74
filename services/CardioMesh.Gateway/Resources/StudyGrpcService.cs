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
    private static readonly string[] Changeable = ["display_name", "plan", "plan_locked", "sites", "groups", "visits"];

    [Requires(Right.Administer)]
    public override Task<Study> CreateStudy(CreateStudyRequest request, ServerCallContext context)
    {
        var study = new Study
        {
            Name = ResourceName.NewStudy(request.StudyId, "study_id").ToString(),
            CreateTime = clock.GetUtcNow().ToTimestamp(),
        };
        Overlay(study, request.Study ?? new());
        Complete(study, visitsBefore: []);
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
                Overlay(study, update);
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

    private static void Overlay(Study study, Study given) =>
        study.CopyFields(given, given.SetFields().Where(field => Changeable.Contains(field.Name)));

    private Task<Study> EditAsync(ResourceName name, ServerCallContext context, Action<Study> edit)
    {
        return studies.UpdateAsync(name, EditAndComplete, context.Caller().Id);

        void EditAndComplete(Study study)
        {
            var visits = study.Visits.Clone();
            edit(study);
            Complete(study, visits);
        }
    }

    private void Complete(Study study, IEnumerable<StudyVisit> visitsBefore)
    {
        DesignFields.Check(study);
        study.Plan = VisitProtocol.WritePlan(study, visitsBefore);
        analyses.Check(study.Plan, ResourceName.ParseStudy(study.Name));
    }
}
