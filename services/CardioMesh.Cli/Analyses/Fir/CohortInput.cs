using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

/// <summary>The files or cohort folders of a command, and the options for fitting each recording.</summary>
internal sealed class CohortInput
{
    private readonly Argument<string[]> paths = FileBatch.Argument("The recordings, or a cohort's folder.");
    private readonly OptionBindings<FirOptions> flags = FirFlags.ForCohort();
    private readonly ReadingOptions reading = new();

    public CohortInput(LeafCommand command)
    {
        command.Arguments.Add(paths);
        foreach (var (index, option) in flags.Options.Index())
        {
            command.Options.Insert(index, option);
        }

        command.AddOptions(reading.All);
    }

    /// <summary>A file that cannot be read becomes a warning, unless none can be.</summary>
    public (FirOptions Options, List<FirRecording> Recordings, List<string> Warnings) Read(
        ParseResult parsed, CancellationToken cancellation)
    {
        var options = FirDefaults.Complete(flags.Read(parsed));
        var (recordings, warnings) = (new List<FirRecording>(), new List<string>());
        var files = parsed.GetRequiredValue(paths).SelectMany(path => Members(path, warnings)).ToList();
        foreach (var (file, subject) in files)
        {
            try
            {
                var contents = reading.Read(parsed, file, cancellation);
                var needed = contents.Signals.Channels.Where(
                    each => each.IsSelectedBy(options.Input) || each.IsSelectedBy(options.Output));
                var signals = new SignalSet { Channels = { needed }, Markers = { contents.Signals.Markers } };
                signals.Subject = subject is { HasMass: true } ? subject : contents.Signals.Subject;
                recordings.Add(new FirRecording { Label = file, Signals = signals });
                warnings.AddRange(contents.Warnings.Select(warning => $"{file}: {warning}"));
            }
            catch (Exception exception) when (Failure.Of(exception) is { ExitCode: Failure.BadData } failure
                && (recordings.Count > 0 || file != files[^1].File))
            {
                warnings.Add($"{file} is left out. {failure.Message}");
            }
        }

        return (options, recordings, warnings);
    }

    private static IEnumerable<(string File, SubjectAttributes? Subject)> Members(string path, List<string> warnings)
    {
        if (!Directory.Exists(path))
        {
            return [(path, null)];
        }

        var cohort = CohortFolder.Read(path, Settings.Limits);
        warnings.AddRange(cohort.Warnings);
        return cohort.Subjects.SelectMany(
            subject => subject.Files.Select(file => (file, (SubjectAttributes?)subject.Attributes)));
    }
}
