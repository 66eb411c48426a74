using System.CommandLine;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.Cli.Vo2;

/// <summary>What <c>vo2 validate</c> and <c>vo2 train</c> share: a cohort folder, the options, and progress.</summary>
internal abstract class CohortCommand : LeafCommand
{
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "A folder: subjects.csv with 'subject' and 'mass (kg)', and each subject's file or folder.",
    };

    private readonly OptionFlags flags = new(TrainingOptionSet.Instance);
    private readonly ReadingOptions reading = new();
    private volatile string stage = "";

    protected CohortCommand(string name, string description, string example)
        : base(name, description, example)
    {
        Add(folder);
        AddOptions([.. flags.All, Json, Server, .. reading.All]);
        SetAction(RunAsync);
    }

    protected JsonOption Json { get; } = new();

    protected ServerOption Server { get; } = new();

    protected abstract Task RunAsync(
        ParseResult parsed, TrainingCohort cohort, Vo2TrainingOptions options, CancellationToken cancellation);

    /// <summary>Shows what <see cref="Report"/> is told until the work ends.</summary>
    protected async Task<T> WithProgressAsync<T>(Func<Task<T>> work)
    {
        stage = "Fitting";
        await using var line = new ProgressLine(() => stage);
        return await work();
    }

    protected void Report(int done, int total) => stage = $"Fit {Math.Min(done + 1, total)} of {total}";

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var options = (Vo2TrainingOptions)flags.Read(parsed);
        var cohort = TrainingCohort.Read(
            parsed.GetRequiredValue(folder), path => reading.Read(parsed, path, cancellation), Settings.Limits);
        return RunAsync(parsed, cohort, options, cancellation);
    }
}
