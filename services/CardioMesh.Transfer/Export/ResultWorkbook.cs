using CardioMesh.Analyses;
using CardioMesh.Client;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Export;

public static class ResultWorkbook
{
    /// <summary>Each rule's last current result on each recording, approved or not.</summary>
    public static async Task<Sheet> ReadAsync(
        CardioMeshClient client, Scope scope, AnalysisCatalog analyses, CancellationToken token)
    {
        var study = await client.Studies.GetStudyAsync(new() { Name = scope.StudyName }, cancellationToken: token);

        // Results first, so that each one's subject is in the list that follows.
        var results = await client
            .FindResultsAsync(
                new() { Parent = scope.Name, State = ResultState.Current, View = ResultView.Basic }, token)
            .Where(result => result.Live is null)
            .ToListAsync(token);
        var subjects = await client.ListSubjectsAsync(study.Name, token)
            .ToDictionaryAsync(subject => subject.Name, cancellationToken: token);
        return new ResultSheet(study, analyses).Of(ResultFields.Last(results), subjects);
    }
}
