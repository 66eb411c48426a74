using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Finds what can be asked of a study. A null site means every site.</summary>
public sealed class StudyFields(StudyReader reader, AnalysisRegistry analyses)
{
    public async Task<ListCohortFieldsResponse> ListAsync(
        ResourceName study, string? site, CancellationToken cancellationToken)
    {
        var (fields, outcomes, rules) = (new Tally(), new Tally(), new SortedSet<string>(StringComparer.Ordinal));
        var paths = analyses.Outcomes.Select(outcome => new ResultPath(outcome.Path)).ToLookup(path => path.Root);
        var people = await reader.SubjectsAsync(study, site, cancellationToken);
        await foreach (var (recording, result) in reader.CurrentResultsAsync(study, site, cancellationToken))
        {
            var subject = people.GetValueOrDefault($"{recording.Subject}");
            var held = ResultFields.Of(result).Where(found => !ResultFields.IsFarInList(found.Value.Field));
            foreach (var (value, estimate) in held)
            {
                rules.Add(result.Rule.Id);
                fields.Note(value, estimate is not null, subject);
            }

            foreach (var path in paths[ResultFields.AnalysisOf(result.Rule)])
            {
                outcomes.Note(path.Read(result), path.ReadEstimate(result) is { HasLow: true }, subject);
            }
        }

        foreach (var path in Outcome.OfSubject.Select(outcome => new ResultPath(outcome.Path)))
        {
            foreach (var subject in people.Values)
            {
                fields.Note(path.Read(new() { Subject = subject.Attributes }), isEstimate: false, subject);
                outcomes.Note(path.Read(new() { Subject = subject.Attributes }), isEstimate: false, subject);
            }
        }

        var listed = fields.All
            .GroupBy(field => field.Path.Split('.')[0])
            .OrderBy(analysis => Analysis.Descriptor.FindFieldByName(analysis.Key)?.FieldNumber ?? int.MaxValue)
            .SelectMany(analysis => analysis.OrderBy(field => field.Kind != "estimate"));
        var named =
            from outcome in analyses.Outcomes.Concat(Outcome.OfSubject)
            join field in outcomes.All on outcome.Path equals field.Path
            select new CohortField(field) { Title = outcome.Title };
        return new() { Fields = { listed }, Rules = { rules }, Outcomes = { named } };
    }

    /// <summary>The subjects that have each field.</summary>
    private sealed class Tally
    {
        private const int MaxFields = 2000;

        private readonly OrderedDictionary<string, (CohortField Field, HashSet<string> Subjects)> fields = [];

        public IEnumerable<CohortField> All =>
            fields.Values.Select(entry => new CohortField(entry.Field) { SubjectCount = entry.Subjects.Count });

        public void Note(CohortValue? value, bool isEstimate, Subject? subject)
        {
            if (value is not null && subject is not null
                && (fields.ContainsKey(value.Field) || fields.Count < MaxFields))
            {
                var kind = isEstimate ? "estimate" : value.HasText ? "text" : "number";
                fields.TryAdd(value.Field, (new() { Path = value.Field, Unit = value.Unit, Kind = kind }, []));
                fields[value.Field].Subjects.Add(subject.Name);
            }
        }
    }
}
