using System.Text;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Formats.Exports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Transfer.Export;

/// <summary>Writes what a server holds to files, each whole or not at all.</summary>
public sealed class Exporter(RemoteStudy study, ExportSummary summary, CancellationToken cancellationToken)
{
    private const string SubjectsFile = "subjects.csv";
    private const string EstimatesFile = "results.csv";
    private const string ResultsFile = "results.jsonl";

    /// <summary>
    /// One recording. With no subjects.csv beside it, the table itself carries the subject's attributes.
    /// </summary>
    public async Task WriteFileAsync(string path) =>
        await WriteRecordingAsync(
            await study.Recordings.SingleAsync(cancellationToken),
            (await study.Subjects.SingleAsync(cancellationToken)).Attributes,
            path);

    /// <summary>A study, or one subject of it, as a cohort folder.</summary>
    public async Task WriteFolderAsync(string folder)
    {
        // Recordings first: subjects are never removed, so every recording's subject is then in the list.
        var recordings = await study.Recordings.ToListAsync(cancellationToken);
        var subjects = await study.Subjects.ToListAsync(cancellationToken);
        CheckDistinct(
            [SubjectsFile, EstimatesFile, ResultsFile, .. subjects.Select(IdOf), .. recordings.Select(PathOf)]);
        foreach (var recording in recordings)
        {
            await WriteRecordingAsync(recording, attributes: null, Path.Combine(folder, PathOf(recording)));
        }

        await WriteResultsAsync(folder);
        AtomicFile.WriteText(
            Path.Combine(folder, SubjectsFile), writer => WriteSubjects(new CsvTable(writer), subjects));
    }

    private async Task WriteRecordingAsync(Recording recording, SubjectAttributes? attributes, string path)
    {
        summary.Recordings.Add(await PlainExport.WriteAsync(study, recording, attributes, path));
        if (recording.CloseTime is null)
        {
            summary.Warnings.Add($"{recording.Name} is still open, so more samples may follow.");
        }

        summary.Warnings.Add(recording.Sources
            .Where(source => source.ClockJumpCount > source.SegmentOffsets.Count)
            .Select(source => $"The clock of '{source.Id}' jumps back in {recording.Name}. Rows are not sorted."));
    }

    private Task WriteResultsAsync(string folder) =>
        AtomicFile.WriteAsync(Path.Combine(folder, ResultsFile), whole =>
            AtomicFile.WriteAsync(Path.Combine(folder, EstimatesFile), async flat =>
            {
                var formatter = new JsonFormatter(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));
                await using var writer = new StreamWriter(flat, leaveOpen: true);
                var table = new LongResultTable(new CsvTable(writer));
                await foreach (var result in study.Results)
                {
                    await whole.WriteAsync(Encoding.UTF8.GetBytes($"{formatter.Format(result)}\n"), cancellationToken);
                    table.Add(result);
                    summary.ResultCount++;
                }
            }));

    private static void WriteSubjects(CsvTable table, List<Subject> subjects)
    {
        table.Row("subject", "mass (kg)", "sex", "age", "height (cm)", "site", "group");
        foreach (var subject in subjects)
        {
            var known = subject.Attributes ?? new();
            table.Row(
                IdOf(subject),
                known.HasMass ? known.Mass : null,
                known.Sex,
                known.HasAge ? known.Age : null,
                known.HasHeight ? known.Height : null,
                subject.Site,
                known.Group);
        }
    }

    // Ids tell case apart and many file systems do not, so one person's file could replace another's.
    private static void CheckDistinct(IEnumerable<string> paths)
    {
        var groups = paths.GroupBy(path => path, StringComparer.OrdinalIgnoreCase);
        if (groups.FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw RefusalException.BadData(
                "NAME_CLASH",
                $"'{string.Join("' and '", clash)}' cannot safely share a folder. Export their recordings one by one.");
        }
    }

    private static string IdOf(Subject subject) => Scope.Of(subject.Name).Subject!;

    private static string PathOf(Recording recording)
    {
        var ids = Scope.Of(recording.Name);
        return Path.Combine(ids.Subject!, $"{ids.Recording}.csv");
    }
}
