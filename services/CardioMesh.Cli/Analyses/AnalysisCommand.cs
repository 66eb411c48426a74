using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Formats;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses;

/// <summary>Runs an analysis on each of several files.</summary>
internal class AnalysisCommand(IAnalysisDefinition analysis, string? filesHelp = null)
    : DefinedCommand(analysis, filesHelp ?? "The recordings, each analysed on its own.")
{
    /// <summary>Called before any file is read. What it returns is called for several files at once.</summary>
    protected virtual Func<FileContents, AnalysisCall, Task<IMessage>> Prepare(
        ParseResult parsed, string[] paths, IMessage options) =>
        (file, call) => Analysis.AnalyzeAsync(file, options, call);

    protected override async Task<int> RunAsync(ParseResult parsed, string[] paths, IMessage options, AnalysisCall call)
    {
        var analyze = Prepare(parsed, paths, options);
        var table = Tables.Read(parsed, paths, rows: paths);
        var reports = Reports.Read(parsed, paths);
        var exitCode = await FileBatch.RunAsync(
            paths, parsed.GetValue(Json), AnalyzeFileAsync, PrintFile, call.Options.CancellationToken);
        await (table?.WriteAsync() ?? Task.CompletedTask);
        reports?.Write();
        return exitCode;

        async Task<IMessage> AnalyzeFileAsync(string path, CancellationToken token)
        {
            try
            {
                var file = Reading.Read(parsed, path, token);
                var response = await analyze(file, call with { Options = new(cancellationToken: token) });
                OptionFlags.VocabularyOf(parsed).Reword(response);
                reports?.Add(path, Analysis.Describe(response, file.Signals));
                table?.Add(path, Analysis.Rows(response), Notices.Of(response));
                return response;
            }
            catch (Exception exception)
            {
                var cause = Failure.Of(exception, parsed).Message;
                table?.AddFailure(path, cause);
                reports?.AddFailure(path, cause);
                throw;
            }
        }

        void PrintFile(string path, IMessage response) => Json.Print(parsed, response, _ =>
        {
            Terminal.Line(path);
            Print(Analysis, response);
            Terminal.Line();
        });
    }
}
