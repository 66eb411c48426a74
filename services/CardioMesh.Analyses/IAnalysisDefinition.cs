using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses;

/// <summary>
/// An analysis as the command line, the console and the manual see it. Each is an
/// <see cref="AnalysisDefinition{TOptions,TResponse}"/>, which says what these members mean.
/// </summary>
public interface IAnalysisDefinition : IPlannedAnalysis
{
    AnalysisInfo Info { get; }

    IOptionSet Options { get; }

    AnalysisService? Service { get; }

    IDemoScenario? Simulator { get; }

    IReadOnlyList<Trigger> Triggers { get; }

    Task<IMessage> AnalyzeAsync(FileContents file, IMessage options, AnalysisCall call);

    /// <summary>Under an id that follows from its contents, so that setting it twice changes nothing.</summary>
    /// <exception cref="RefusalException">The rule could not work.</exception>
    Rule ToRule(IMessage options, Trigger trigger, Limits limits);

    /// <summary>With the response's warnings, options and provenance.</summary>
    Report Describe(IMessage response, SignalSet? signals);

    IEnumerable<ReportTable> Summarize(IMessage response);

    IEnumerable<ResultRow> Rows(IMessage response);

    string Headline(IMessage response);

    IEnumerable<Signal> FittedCurves(IMessage response);

    IMessage Proposals(IMessage response);
}

/// <param name="Name">Its field in a plan's <see cref="Analysis"/> and in a <see cref="Result"/>.</param>
/// <param name="Title">Its name for a reader.</param>
/// <param name="Summary">What it does, in one imperative sentence.</param>
/// <param name="Example">The arguments of a typical command.</param>
/// <param name="Command">As it is typed, where that is not its name. Of two words, the first is a group.</param>
public sealed record AnalysisInfo(string Name, string Title, string Summary, string Example, string? Command = null)
{
    public string Command { get; } = Command ?? Name;
}
