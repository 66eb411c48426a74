using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Reports;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses;

/// <summary>
/// A command that runs one analysis on each of its files, here or on a server. It does all that such commands share;
/// a subclass adds its own options, and says how to call the analysis and how to show a response.
/// </summary>
internal abstract class AnalysisCommand<TOptions, TResponse> : LeafCommand, IResultPrinter
    where TResponse : class, IMessage
{
    private readonly Argument<string[]> files = FileBatch.Argument("The recordings, each analysed on its own.");
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();
    private readonly ServerOption server = new();
    private readonly ReportOptions reportOptions = new();
    private readonly OutputOption csv = new("--csv", "FILE.csv", "Write the results of all the files as one table.");

    /// <param name="example">The arguments of a typical call, which the help shows.</param>
    /// <param name="ownOptions">The analysis's options, which the help lists first.</param>
    protected AnalysisCommand(string name, string description, string example, IEnumerable<Option> ownOptions)
        : base(name, description, example)
    {
        Arguments.Add(files);
        AddOptions([.. ownOptions, json, csv, .. reportOptions.All, server, .. reading.All]);
        SetAction(RunAsync);
    }

    public bool TryPrint(Result result)
    {
        if (Stored(result) is not { } response)
        {
            return false;
        }

        Show(response);
        return true;
    }

    /// <summary>Called once, before any file is read, so this is where bad options are refused.</summary>
    protected abstract TOptions ReadOptions(ParseResult parsed);

    /// <summary>Called for several files at once.</summary>
    protected abstract TResponse Analyze(SignalSet signals, TOptions options, CancellationToken cancellation);

    /// <summary>The same as <see cref="Analyze"/>, through the gRPC service.</summary>
    protected abstract Task<TResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, TOptions options, CallOptions call);

    /// <summary>The short table for a person, without the warnings.</summary>
    protected abstract void Print(TResponse response);

    /// <summary>What <c>--csv</c> writes after the file's name: one row for most analyses.</summary>
    protected abstract IEnumerable<ResultRow> Rows(TResponse response);

    protected abstract RepeatedField<string> Warnings(TResponse response);

    /// <summary>The response in a stored result, or null where the result holds none of this analysis.</summary>
    protected abstract TResponse? Stored(Result result);

    /// <summary>What <c>--plot</c> and <c>--report</c> show. Called for several files at once.</summary>
    protected virtual Report Describe(TResponse response, SignalSet signals) => Report.Of(response, signals);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (paths, options, asJson) = (parsed.GetRequiredValue(files), ReadOptions(parsed), parsed.GetValue(json));
        var table = csv.Read(parsed, paths) is { } target ? new ResultTable(target, paths) : null;
        var reports = reportOptions.Read(parsed, paths);
        using var channel = server.Connect(parsed);
        var exitCode = await FileBatch.RunAsync(paths, asJson, AnalyzeFileAsync, PrintFile, cancellation);
        table?.Write();
        reports?.Write();
        return exitCode;

        async Task<TResponse> AnalyzeFileAsync(string path, CancellationToken token)
        {
            try
            {
                var contents = reading.Read(parsed, path, token);
                var response = channel?.CreateCallInvoker() is { } invoker
                    ? await CallAsync(invoker, contents.Signals, options, new(cancellationToken: token))
                    : Analyze(contents.Signals, options, token);
                Warnings(response).AddRange(contents.Warnings);
                reports?.Add(path, Describe(response, contents.Signals));
                table?.Add(path, Rows(response), Warnings(response));
                return response;
            }
            catch (Exception exception)
            {
                table?.Add(path, Failure.Of(exception));
                reports?.Add(path, Failure.Of(exception));
                throw;
            }
        }

        void PrintFile(string path, TResponse response) => json.Print(parsed, response, _ =>
        {
            Terminal.Line(path);
            Show(response);
        });
    }

    private void Show(TResponse response)
    {
        Print(response);
        Terminal.Warnings(Warnings(response));
        Terminal.Line();
    }
}
