using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Transfer;

/// <summary>A study, one of its subjects, or one of that subject's recordings.</summary>
public sealed record Scope(string Study, string? Subject = null, string? Recording = null)
{
    public string StudyName => $"studies/{Study}";

    /// <summary>Without a subject, the name that stands for all of them in a list.</summary>
    public string SubjectName => $"{StudyName}/subjects/{Subject ?? "-"}";

    /// <summary>The resource name of the narrowest part that is given.</summary>
    public string Name => this switch
    {
        { Recording: not null } => $"{SubjectName}/recordings/{Recording}",
        { Subject: not null } => SubjectName,
        _ => StudyName,
    };

    /// <summary>The ids in the name of a study, a subject or a recording. They are safe as file names.</summary>
    public static Scope Of(string name)
    {
        var parts = $"{ResourceName.ParseAny(name, "name")}".Split('/');
        return new(parts[1], parts.ElementAtOrDefault(3), parts.ElementAtOrDefault(5));
    }

    public async Task<List<Recording>> FindRecordingsAsync(CardioMeshClient client, CancellationToken cancellation) =>
        Recording is null
            ? await client.ListRecordingsAsync(SubjectName, cancellation).ToListAsync(cancellation)
            : [await client.Recordings.GetRecordingAsync(new() { Name = Name }, cancellationToken: cancellation)];

    /// <summary>Has its closed recordings follow the study's present plan.</summary>
    /// <returns>Those that did not yet.</returns>
    public async Task<List<Recording>> ApplyPlanAsync(CardioMeshClient client, CancellationToken cancellation)
    {
        var changed = new List<Recording>();
        foreach (var before in await FindRecordingsAsync(client, cancellation))
        {
            var after = await client.Recordings.ApplyStudyPlanAsync(
                new() { Name = before.Name }, cancellationToken: cancellation);
            changed.AddRange(after.PlanEtag == before.PlanEtag ? [] : [after]);
        }

        return changed;
    }
}
