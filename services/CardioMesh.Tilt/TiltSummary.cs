using CardioMesh.Core;
using CardioMesh.Tilt.Subjects;
using CardioMesh.V1;

namespace CardioMesh.Tilt;

/// <summary>Identified models gathered over each subject's experiments, and over the subjects.</summary>
public static class TiltSummary
{
    /// <exception cref="RefusalException">There is no subject, or a model is malformed.</exception>
    public static SummarizeTiltResponse Summarize(SummarizeTiltRequest request)
    {
        if (request.Subjects.Count == 0)
        {
            throw RefusalException.BadData("NO_SUBJECTS", "There is nothing to summarise. Give a subject's models.");
        }

        foreach (var subject in request.Subjects)
        {
            GivenModels.Check(subject.Models);
        }

        var response = new SummarizeTiltResponse
        {
            Subjects = { request.Subjects.Select(SubjectMatrix.Of) },
            Conditions = { CohortConditions.Of(request.Subjects) },
        };
        if (response.Conditions.Any(condition => condition.SubjectCount < 5 * condition.Structures.Count))
        {
            response.Warnings.Add("There are under five subjects for each structure, so the χ² test's p is rough.");
        }

        if (response.Conditions.Count > 1)
        {
            response.Warnings.Add(
                $"The p values are not adjusted for the {response.Conditions.Count} conditions tested.");
        }

        return response;
    }
}
