using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Operations;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Checks a request for a <see cref="Reanalysis"/> and stores its operation.</summary>
public sealed class ReanalysisStarter(StudyStore studies, AnalysisRegistry analyses, OperationStarter starter)
{
    /// <param name="caller">One who is known to have the right to write to the study.</param>
    public async Task<Operation> StartAsync(ReanalyzeStudyRequest request, Caller caller)
    {
        var study = ResourceName.ParseStudy(request.Parent, "parent");
        analyses.Check(request.Rule ??= new(), study);
        if (request.Rule.Trigger == Trigger.Live)
        {
            throw RefusalException.BadOption(
                "rule.trigger", "A closed recording is not analysed live. Choose another trigger.");
        }

        // The operation runs with nobody calling, so it must carry the caller's limits itself.
        if (caller.Site is { } own)
        {
            request.Site = request.Site == "" || request.Site == own
                ? own
                : throw RefusalException.BadOption("site", $"This key is for the site '{own}'. Leave the site out.");
        }

        CheckIdIfGiven(request.Site, "site");
        CheckIdIfGiven(request.RecordingId, "recording_id");
        Reanalysis.RequireFreeId((await studies.GetAsync(study)).Plan, request.Rule);
        return await starter.StartAsync(Reanalysis.Name, request, request.RequestId, caller);
    }

    private static void CheckIdIfGiven(string id, string field)
    {
        if (id != "")
        {
            ResourceName.CheckId(id, field);
        }
    }
}
