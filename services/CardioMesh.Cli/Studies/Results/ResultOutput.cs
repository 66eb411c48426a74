using CardioMesh.Analyses;
using CardioMesh.Analyses.Options;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Results;

/// <summary>Stored results for a person, each as its analysis's own command would print it.</summary>
internal static class ResultOutput
{
    private static readonly Vocabulary Flags = OptionFlags.VocabularyOf(null);

    public static void Print(params IEnumerable<Result> results)
    {
        foreach (var result in results)
        {
            Terminal.Line();
            Terminal.Line($"{result.Name} (rule {result.Rule.Id}, {Occasion(result)})");
            if (ResultStanding.Explain(result) is not "" and var standing)
            {
                Terminal.Line(standing);
            }

            if (result.Supersedes is not "")
            {
                Terminal.Line($"It replaces {result.Supersedes}.");
            }

            if (result.Failure is { } failure)
            {
                Terminal.Line($"failed: {Flags.Reword(failure.Message)}");
            }
            else if (result.Live is { } live)
            {
                Terminal.Line(
                    $"The source {live.Source} holds {live.SampleCount:N0} derived samples "
                    + $"({string.Join(", ", live.Channels)}) and {live.MarkerCount:N0} markers.");
                Terminal.Quality(Flags.Reword(live));
            }
            else if (AnalysisCatalog.Default.Find(result.Rule) is { } analysis)
            {
                DefinedCommand.Print(analysis, Flags.Reword(ResultFields.OutcomeOf(result)!));
                Terminal.Line();
            }
            else
            {
                Terminal.Line("This version of cardiomesh does not know that analysis. Update it to see the result.");
            }
        }
    }

    /// <summary>What fired the rule, such as "step at 600 s".</summary>
    public static string Occasion(Result result) =>
        TriggerWords.Of(result.Rule.Trigger) + (result.HasTriggerTime ? $" at {result.TriggerTime} s" : "");

    /// <summary>Names the first failed analysis on standard error, and returns the exit code.</summary>
    public static int ReportFailures(IEnumerable<Result> results) =>
        results.FirstOrDefault(result => result.Failure is not null) is { Failure: var cause, Rule.Id: var rule }
            ? new Failure(
                Failure.BadData,
                cause.Reason,
                $"The samples are stored, but {rule} failed.\n{Flags.Reword(cause.Message)}").Report()
            : 0;
}
