using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Analyses;
using CardioMesh.Server;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses;

/// <summary>The command of an analysis's definition, which runs it here or on a server.</summary>
internal abstract class DefinedCommand : LeafCommand
{
    private readonly Argument<string[]> files;
    private readonly OptionFlags flags;
    private readonly ServerOption server = new();

    protected DefinedCommand(IAnalysisDefinition analysis, string filesHelp)
        : base(analysis.Info.Command.Split(' ')[^1], analysis.Info.Summary, analysis.Info.Example)
    {
        Add(files = FileBatch.Argument(filesHelp));
        (Analysis, flags) = (analysis, new(analysis.Options));
        AddOptions([.. flags.All, Json, .. Tables.All, .. Reports.All, server, .. Reading.All]);
        SetAction((parsed, cancellation) => RunAsync(
            parsed,
            parsed.GetRequiredValue(files),
            flags.Read(parsed),
            new AnalysisCall(server.Services(parsed), Settings.Limits, new(cancellationToken: cancellation))));
    }

    protected IAnalysisDefinition Analysis { get; }

    protected JsonOption Json { get; } = new();

    protected TableOptions Tables { get; } = new();

    protected ReportOptions Reports { get; } = new();

    protected ReadingOptions Reading { get; } = new();

    public static DefinedCommand For(IAnalysisDefinition analysis) =>
        analysis is IPooledAnalysis pooled ? new PooledCommand(pooled) : new AnalysisCommand(analysis);

    public static void Print(IAnalysisDefinition analysis, IMessage response)
    {
        Terminal.Tables(analysis.Summarize(response));
        Terminal.Quality(response);
    }

    /// <returns>The exit code.</returns>
    protected abstract Task<int> RunAsync(ParseResult parsed, string[] paths, IMessage options, AnalysisCall call);
}
