using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Running;

/// <summary>Says in a result's warnings how it came to differ from what the study's rule alone would give.</summary>
internal static class ResultMarks
{
    /// <param name="firstStray">The time from which samples were left out as wrongly stamped.</param>
    public static Result AddTo(Result result, double? firstStray)
    {
        var notices = new Notices();
        if (result.ReplacesStudyRule)
        {
            notices.Note(
                "RULE_REPLACED", $"This recording has its own rule '{result.Rule.Id}' in place of the study's.");
        }

        if (result.Adjustments is { } adjustments)
        {
            var count = adjustments.Exclusions.Count;
            IEnumerable<string> used =
            [
                .. adjustments.Options.SelectMany(own => own.Analysis.Options()!.SetFields())
                    .Select(field => $"its own `{field.Name}`"),
                .. count == 0 ? [] : new[] { count == 1 ? "1 exclusion" : $"{count} exclusions" },
            ];
            notices.Note("CORRECTED", $"The recording's corrections were used: {string.Join(" and ", used)}.");
        }

        if (firstStray is { } time)
        {
            notices.Check(
                "STRAY_TIME",
                $"A few samples from {time:0.###} s on lie over an hour beyond the rest, and were left out.");
        }

        if (notices.Count > 0 && result.Failure is null)
        {
            notices.AddTo(ResultFields.OutcomeOf(result)!);
        }

        return result;
    }
}
