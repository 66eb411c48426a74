using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Gateway.Cohorts;

internal sealed class CohortGrpcService(StudyCohorts cohorts, StudyFields fields, ReanalysisStarter reanalyses)
    : CohortService.CohortServiceBase
{
    [Requires(Right.Read)]
    public override Task<ListCohortFieldsResponse> ListCohortFields(
        ListCohortFieldsRequest request, ServerCallContext context) =>
        fields.ListAsync(
            ResourceName.ParseStudy(request.Parent, "parent"), context.Caller().Site, context.CancellationToken);

    [Requires(Right.Read)]
    public override Task<CohortStatistics> ComputeStudyStatistics(
        ComputeStudyStatisticsRequest request, ServerCallContext context)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        return cohorts.ComputeAsync(study, context.Caller().Site, request.Options, context.CancellationToken);
    }

    [Requires(Right.Analyze)]
    public override Task<CohortStatistics> ComputeStatistics(
        ComputeStatisticsRequest request, ServerCallContext context)
    {
        var question = new CohortQuestion(request.Options);
        question.RequireLabelsAmong([.. request.Values.SelectMany(value => value.Labels.Keys).Distinct()]);
        return Task.FromResult(CohortAnalysis.Compute(question, request.Values, [], context.CancellationToken));
    }

    [Requires(Right.Analyze)]
    public override Task<ComputeSampleSizeResponse> ComputeSampleSize(
        ComputeSampleSizeRequest request, ServerCallContext context) =>
        Task.FromResult(CohortAnalysis.SampleSizeFor(request));

    [Requires(Right.Write)]
    public override Task<Operation> ReanalyzeStudy(ReanalyzeStudyRequest request, ServerCallContext context) =>
        reanalyses.StartAsync(request, context.Caller());
}
