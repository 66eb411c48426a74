using System.CommandLine;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses;

/// <summary>
/// A command whose options can also be a rule of a plan, as in <c>--analyze "kinetics --onset 360"</c>.
/// </summary>
internal interface IPlannableCommand
{
    /// <summary>The options that go into the analysis, without those that concern files or output.</summary>
    IEnumerable<Option> AnalysisOptions { get; }

    /// <summary>When the rule fires unless the user says otherwise.</summary>
    Trigger DefaultTrigger => Trigger.RecordingClosed;

    Analysis ToAnalysis(ParseResult parsed);
}
