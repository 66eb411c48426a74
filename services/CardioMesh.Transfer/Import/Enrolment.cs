using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <summary>The subjects that a study has, and those that an import would add.</summary>
/// <param name="ownSite">The caller's site. Empty for an administrator.</param>
internal sealed class Enrolment(Study study, IEnumerable<Subject> enrolled, string ownSite)
{
    private readonly Dictionary<string, Subject> subjects =
        enrolled.ToDictionary(subject => ResourceName.ParseSubject(subject.Name).Id);

    private readonly Dictionary<string, CohortSubject> listed = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Ids that differ only in case are nearly always one person's.</summary>
    private readonly Dictionary<string, string> spellings = enrolled
        .Select(subject => ResourceName.ParseSubject(subject.Name).Id)
        .DistinctBy(id => id, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(id => id, StringComparer.OrdinalIgnoreCase);

    public static async Task<Enrolment> ReadAsync(CardioMeshClient client, Study study, CancellationToken token)
    {
        var access = new AccessService.AccessServiceClient(client.Invoker);
        var caller = await access.GetCallerAsync(new(), cancellationToken: token);
        var subjects =
            study.CreateTime is null ? [] : await client.ListSubjectsAsync(study.Name, token).ToListAsync(token);
        return new(study, subjects, caller.Site);
    }

    public void AddListed(CohortSubject subject) => listed[StudyDesign.IdFrom(subject.Id)] = subject;

    public bool IsKnown(string id) => spellings.ContainsKey(id) || listed.ContainsKey(id);

    public Subject? Find(string id) => subjects.GetValueOrDefault(id);

    /// <summary>The subject as it is stored, or as it will be created.</summary>
    /// <param name="folderSite">The site that the file's path suggests.</param>
    public Subject Resolve(string id, Choice choice, string folderSite)
    {
        var row = listed.GetValueOrDefault(id);
        string[] sites =
            [ownSite, choice.Site, row?.Site ?? "", folderSite, study.Sites is [var only] ? only : ""];
        var site = StudyDesign.IdFrom(sites.FirstOrDefault(each => each is not "", ""));
        var (attributes, actual) = (new SubjectAttributes(row?.Attributes ?? new()), ActualId(id, site));
        attributes.MergeFrom(new SubjectAttributes { Group = choice.Group });
        attributes.MergeFrom(Find(actual)?.Attributes);
        return new(Find(actual) ?? new() { Name = $"{study.Name}/subjects/{actual}", Site = site })
        {
            Attributes = attributes,
        };
    }

    /// <summary>Creates the subject, or fills the gaps in its attributes. What is stored is never replaced.</summary>
    public async Task SaveAsync(
        CardioMeshClient client, Subject subject, IEnumerable<SubjectAttributes?> inFiles, CancellationToken token)
    {
        var id = ResourceName.ParseSubject(subject.Name).Id;
        var wanted = new Subject { Site = subject.Site, Attributes = new() };
        inFiles.Append(subject.Attributes).Append(Find(id)?.Attributes).ToList().ForEach(wanted.Attributes.MergeFrom);
        var stored = await client.EnsureSubjectAsync(study.Name, id, wanted, token);
        wanted.Attributes.MergeFrom(stored.Attributes);
        subjects[id] = wanted.Attributes.IsSameAs(stored.Attributes ?? new())
            ? stored
            : await client.Subjects.UpdateSubjectAsync(
                new() { Subject = new(wanted) { Name = stored.Name }, Reason = "Filled in by an import" },
                cancellationToken: token);
    }

    /// <summary>A site can enrol only ids of the form <c>SITE-ID</c>, and an administrator must find those.</summary>
    private string ActualId(string id, string site)
    {
        var bare = id.StartsWith($"{site}-", StringComparison.OrdinalIgnoreCase) ? id[(site.Length + 1)..] : id;
        var ofSite = $"{site}-{bare.Replace('-', '_')}";
        if (subjects.ContainsKey(id))
        {
            return id;
        }

        var actual = spellings.GetValueOrDefault(id)
            ?? spellings.GetValueOrDefault(ofSite)
            ?? (ownSite is "" ? id : ofSite);
        spellings.TryAdd(actual, actual);
        return actual;
    }
}
