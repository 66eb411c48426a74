using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <param name="Recording">Null where its subject or its visit is unknown.</param>
/// <param name="Obstacle">Why it cannot be stored there, whatever it holds.</param>
internal sealed record PlacedFile(
    ImportFile File, ImportedFile Row, Subject? Subject, ResourceName? Recording, RefusalException? Obstacle);

/// <summary>Decides where each file goes, from its path and a person's corrections, without opening it.</summary>
internal sealed class ImportLayout(Study study, Enrolment enrolment, Limits limits, PathPattern? pattern)
{
    public ImportSummary Summary { get; } = new();

    /// <summary>Gives every file a row in the summary, and returns those that are to be read.</summary>
    public List<PlacedFile> Place(string root, IEnumerable<ImportFile> files, ImportChoices choices)
    {
        var visible = files.Where(file => !file.Path.Split('/').Any(CohortFolder.IsLeftover))
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
        var lists =
            visible.FindAll(file => file.Name.Equals(CohortFolder.ListName, StringComparison.OrdinalIgnoreCase));
        lists.ForEach(ReadList);

        var guesser = new PathGuesser(study, root, enrolment.IsKnown);
        var byLocation = visible.Except(lists).ToDictionary(file => file.Location);
        var placed = FileSet.Among([.. byLocation.Keys]).ConvertAll(set =>
        {
            var file = byLocation[set.Main] with { Parts = set.Parts };
            return (pattern is null ? guesser.Guess(file.Path) : pattern.Match(file.Path)) is { } guess
                ? Place(file, guess, choices(file.Path, guess.Subject, guess.Visit))
                : Place(file, new("", "", "", ""), new() { IsLeftOut = true });
        });
        Summary.Files.Add(placed.Select(file => file.Row));
        placed.RemoveAll(file => file.Row.State == ImportState.LeftOut);
        if (placed.Select(file => file.Recording).OfType<ResourceName>().CountBy(name => name)
            .Any(files => files.Value > 1))
        {
            Summary.Warnings.Add(
                "The files of one visit are taken to start at the same moment, unless both give times of day. "
                + "If a device started later, set its clock offset afterwards.");
        }

        return placed;
    }

    private static RefusalException Unplaced(string message) => RefusalException.BadData("UNPLACED_FILE", message);

    private void ReadList(ImportFile file)
    {
        try
        {
            var warnings = new List<string>();
            var listed = CohortFolder.ReadList(file.Location, limits, warnings);
            listed.ForEach(enrolment.AddListed);
            Summary.Warnings.Add(warnings.Prepend(
                $"{file.Path} describes {listed.Count:N0} {(listed.Count == 1 ? "subject" : "subjects")}. "
                + "It fills gaps, and replaces nothing stored."));
        }
        catch (RefusalException refusal)
        {
            var problem = refusal.Message.Replace(file.Location, file.Name);
            Summary.Files.Add(new ImportedFile { Path = file.Path, State = ImportState.Failed, Problem = problem });
        }
    }

    private PlacedFile Place(ImportFile file, PathGuess guess, Choice choice)
    {
        choice = choice.Or(new() { Subject = guess.Subject, Visit = guess.Visit });
        var subject = StudyDesign.IdFrom(choice.Subject) is not "" and var id
            ? enrolment.Resolve(id, choice, guess.Site)
            : null;
        var row = new ImportedFile
        {
            Path = file.Path,
            State = choice.IsLeftOut ? ImportState.LeftOut : ImportState.Unspecified,
            FoundSubject = guess.Subject,
            FoundVisit = guess.Visit,
            Subject = subject?.Name.Split('/')[^1] ?? "",
            Visit = VisitNamed(choice.Visit),
            Source = guess.Source,
            Site = subject?.Site ?? "",
            Group = subject?.Attributes.Group ?? "",
            NewSubject = subject is { CreateTime: null },
        };
        if (study.Visits.Count > 0 && row.Visit is not "" && study.FindVisit(row.Visit) is null && !choice.IsLeftOut)
        {
            row.Warnings.Add($"The study has no visit '{row.Visit}', so only its rules for every visit would apply.");
        }

        try
        {
            var recording = subject is null ? throw Unplaced("Its path names no subject. Give one.")
                : row.Visit is "" ? throw Unplaced("Its path names none of the study's visits. Give one.")
                : ResourceName.ParseRecording($"{subject.Name}/recordings/{row.Visit}");
            return new(file, row, subject, recording, ObstacleFor(subject));
        }
        catch (RefusalException obstacle)
        {
            return new(file, row, subject, Recording: null, obstacle);
        }
    }

    private RefusalException? ObstacleFor(Subject subject) => subject switch
    {
        { Withdrawn: true } => RefusalException.Withdrawn(ResourceName.ParseSubject(subject.Name)),
        { CreateTime: null, Site: "" } when study.Sites.Count > 0 =>
            Unplaced($"Give this new subject a site, which cannot be changed later: {string.Join(", ", study.Sites)}."),
        _ => null,
    };

    private string VisitNamed(string text) =>
        (study.FindVisit(text) ?? study.Visits.FirstOrDefault(visit =>
            text is not ""
            && new[] { visit.Id, visit.DisplayName }.Contains(text, StringComparer.OrdinalIgnoreCase)))?.Id
        ?? StudyDesign.IdFrom(text);
}
