using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>Recordings from files and cohort folders, with only the channels that a fit reads.</summary>
public sealed class FirCohortFiles(FirOptions given, Limits limits)
{
    public FirOptions Options => given;

    public List<FirRecording> Recordings { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A file that cannot be read becomes a warning, unless none can be.</summary>
    public void Read(IEnumerable<string> paths, Func<string, FileContents> read)
    {
        var (options, files) = (FirOptionSet.Instance.Complete(given), paths.SelectMany(Members).ToList());
        foreach (var (file, subject) in files)
        {
            try
            {
                var contents = read(file);
                var needed = contents.Signals.Channels.Where(
                    each => each.IsSelectedBy(options.Input) || each.IsSelectedBy(options.Output));
                var signals = new SignalSet { Channels = { needed }, Markers = { contents.Signals.Markers } };
                signals.Subject = subject is { HasMass: true } ? subject : contents.Signals.Subject;
                Recordings.Add(new FirRecording { Label = file, Signals = signals });
                Warnings.AddRange(contents.Warnings.Select(warning => $"{file}: {warning}"));
            }
            catch (Exception failure) when (IsUnreadable(failure) && (Recordings.Count > 0 || file != files[^1].File))
            {
                Warnings.Add($"{file} is left out. {failure.Message}");
            }
        }
    }

    private static bool IsUnreadable(Exception failure) => failure
        is RefusalException { Reason: not RefusalException.BadOptionReason }
        or IOException
        or UnauthorizedAccessException;

    private IEnumerable<(string File, SubjectAttributes? Subject)> Members(string path)
    {
        if (!Directory.Exists(path))
        {
            return [(path, null)];
        }

        var cohort = CohortFolder.Read(path, limits);
        Warnings.AddRange(cohort.Warnings);
        return cohort.Subjects.SelectMany(
            subject => subject.Files.Select(file => (file, (SubjectAttributes?)subject.Attributes)));
    }
}
