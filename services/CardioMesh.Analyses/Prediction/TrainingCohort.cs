using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

/// <summary>A cohort folder's recordings, each with its subject's attributes.</summary>
/// <param name="Inputs">The files read, which no output may replace.</param>
public sealed record TrainingCohort(
    string Folder, string[] Inputs, List<Vo2Recording> Recordings, List<string> Warnings)
{
    private const string OnsetColumn = "onset (s)";

    public static TrainingCohort Read(string folder, Func<string, FileContents> read, Limits limits)
    {
        var list = CohortFolder.Read(folder, limits);
        string[] inputs = [Path.Combine(folder, "subjects.csv"), .. list.Subjects.SelectMany(subject => subject.Files)];
        var cohort = new TrainingCohort(folder, inputs, [], [.. list.Warnings]);
        cohort.Recordings.AddRange(
            from subject in list.Subjects from file in subject.Files select cohort.Read(subject, file, read));
        return cohort;
    }

    private Vo2Recording Read(CohortSubject subject, string file, Func<string, FileContents> read)
    {
        try
        {
            var contents = read(file);
            Warnings.AddRange(contents.Warnings.Select(warning => $"{file}: {warning}"));
            (contents.Signals.Subject ??= new()).MergeFrom(subject.Attributes);
            double[] onsets = subject.Number(OnsetColumn) is { } onset ? [onset] : [];
            return new() { Subject = subject.Id, Signals = contents.Signals, Onsets = { onsets } };
        }
        catch (RefusalException refusal)
        {
            throw refusal.WithMessage($"{file}: {refusal.Message}");
        }
    }
}
