using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Prediction;

/// <summary>What <c>vo2 validate</c> and <c>vo2 train</c> share: a cohort folder, the options, and progress.</summary>
internal abstract class CohortCommand : LeafCommand
{
    private const string OnsetColumn = "onset (s)";

    private readonly Argument<string> folder = new("DIR")
    {
        Description = "A folder: subjects.csv with 'subject' and 'mass (kg)', and each subject's file or folder.",
    };

    private readonly OptionBindings<Vo2TrainingOptions> flags = PredictionFlags.Training();
    private readonly ReadingOptions reading = new();
    private volatile string stage = "";

    protected CohortCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(folder);
        AddOptions([.. flags.Options, Json, Server, .. reading.All]);
        SetAction(RunAsync);
    }

    protected JsonOption Json { get; } = new();

    protected ServerOption Server { get; } = new();

    protected abstract Task RunAsync(ParseResult parsed, Cohort cohort, CancellationToken cancellation);

    /// <summary>Shows what <see cref="Report"/> is told until the work ends.</summary>
    protected async Task<T> WithProgressAsync<T>(Func<Task<T>> work)
    {
        stage = "Fitting";
        await using var line = new ProgressLine(() => stage);
        return await work();
    }

    protected void Report(int done, int total) => stage = $"Fit {Math.Min(done + 1, total)} of {total}";

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (path, options) = (parsed.GetRequiredValue(folder), TrainingDefaults.Complete(flags.Read(parsed)));
        var list = CohortFolder.Read(path, Settings.Limits);
        string[] inputs = [Path.Combine(path, "subjects.csv"), .. list.Subjects.SelectMany(subject => subject.Files)];
        var cohort = new Cohort(path, inputs, options, [], [.. list.Warnings]);
        foreach (var subject in list.Subjects)
        {
            cohort.Recordings.AddRange(
                subject.Files.Select(file => Read(parsed, subject, file, cohort.Warnings, cancellation)));
        }

        await RunAsync(parsed, cohort, cancellation);
        return 0;
    }

    private Vo2Recording Read(
        ParseResult parsed, CohortSubject subject, string file, List<string> warnings, CancellationToken cancellation)
    {
        try
        {
            var contents = reading.Read(parsed, file, cancellation);
            warnings.AddRange(contents.Warnings.Select(warning => $"{file}: {warning}"));
            var recording = new Vo2Recording
            {
                Subject = subject.Id,
                Signals = contents.Signals.With(subject.Attributes),
            };
            recording.Onsets.Add(subject.Number(OnsetColumn) is { } onset ? [onset] : Array.Empty<double>());
            return recording;
        }
        catch (RefusalException refusal)
        {
            throw new RefusalException(refusal.Code, refusal.Reason, $"{file}: {refusal.Message}");
        }
    }

    /// <param name="Inputs">The files read, which no output may replace.</param>
    protected sealed record Cohort(
        string Folder,
        string[] Inputs,
        Vo2TrainingOptions Options,
        List<Vo2Recording> Recordings,
        List<string> Warnings);
}
