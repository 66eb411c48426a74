using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Finds what can be asked of a study. A null site means every site.</summary>
public sealed class StudyFields(StudyReader reader)
{
    private const int MaxFields = 2000;

    private static readonly string[] SubjectFields = ["subject.mass", "subject.age", "subject.height"];

    public async Task<ListCohortFieldsResponse> ListAsync(
        ResourceName study, string? site, CancellationToken cancellationToken)
    {
        var fields = new OrderedDictionary<string, (CohortField Field, HashSet<string> Subjects)>();
        var rules = new SortedSet<string>(StringComparer.Ordinal);
        var people = await reader.SubjectsAsync(study, site, cancellationToken);
        await foreach (var (recording, result) in reader.CurrentResultsAsync(study, site, cancellationToken))
        {
            var held = ResultFields.Of(result).Where(found => !ResultFields.IsFarInList(found.Value.Field));
            foreach (var (value, estimate) in held)
            {
                rules.Add(result.Rule.Id);
                Note(value, estimate is not null, people.GetValueOrDefault($"{recording.Subject}"));
            }
        }

        foreach (var path in SubjectFields.Select(field => new ResultPath(field)))
        {
            foreach (var subject in people.Values)
            {
                Note(path.Read(new() { Subject = subject.Attributes }), isEstimate: false, subject);
            }
        }

        var listed = fields.Values.Select(entry => new CohortField(entry.Field) { SubjectCount = entry.Subjects.Count })
            .GroupBy(field => field.Path.Split('.')[0])
            .OrderBy(analysis => Analysis.Descriptor.FindFieldByName(analysis.Key)?.FieldNumber ?? int.MaxValue)
            .SelectMany(analysis => analysis.OrderBy(field => field.Kind != "estimate"));
        return new() { Fields = { listed }, Rules = { rules } };

        void Note(CohortValue? value, bool isEstimate, Subject? subject)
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
