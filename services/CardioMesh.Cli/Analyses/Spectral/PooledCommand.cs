using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Formats;
using CardioMesh.Reports;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Spectral;

/// <summary>
/// A command whose files, read one at a time, make a single response. A file that fails is reported and named in the
/// response's warnings, and the rest go on.
/// </summary>
internal abstract class PooledCommand<TResponse> : LeafCommand
    where TResponse : class, IMessage
{
    private readonly Argument<string[]> files;
    private readonly JsonOption json = new();
    private readonly ReadingOptions reading = new();
    private readonly ServerOption server = new();
    private readonly ReportOptions reportOptions = new();
    private readonly OutputOption csv = new("--csv", "FILE.csv", "Write the result as a table.");

    protected PooledCommand(
        string name, string description, string example, string whatFilesAre, IEnumerable<Option> ownOptions)
        : base(name, description, example)
    {
        Arguments.Add(files = FileBatch.Argument(whatFilesAre));
        AddOptions([.. ownOptions, json, csv, .. reportOptions.All, server, .. reading.All]);
        SetAction(RunAsync);
    }

    /// <summary>Called before any file is read, so this is where bad options are refused.</summary>
    /// <param name="server">Null to compute here.</param>
    protected abstract Pool Begin(ParseResult parsed, CallInvoker? server, CancellationToken cancellation);

    protected abstract void Print(TResponse response);

    protected abstract IEnumerable<ResultRow> Rows(TResponse response);

    protected abstract RepeatedField<string> Warnings(TResponse response);

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var paths = parsed.GetRequiredValue(files);
        var counts = paths.Where(path => path is not "").CountBy(Path.GetFullPath);
        if (counts.FirstOrDefault(path => path.Value > 1).Key is { } twice)
        {
            throw RefusalException.BadOption("files", $"{twice} is given twice, and would count double. Give it once.");
        }

        var name = paths.Length == 1 ? paths[0] : $"{paths[0]} and {paths.Length - 1} more";
        var table = csv.Read(parsed, paths) is { } target ? new ResultTable(target, [name]) : null;
        var reports = reportOptions.Read(parsed, [name]);
        using var channel = server.Connect(parsed);
        var pool = Begin(parsed, channel?.CreateCallInvoker(), cancellation);
        var (warnings, failures) = await AddAllAsync(pool, parsed, paths, cancellation);
        if (failures.Count == paths.Length)
        {
            if (parsed.GetValue(json))
            {
                JsonOption.Print(failures[0]);
            }

            return Failure.BadData;
        }

        var response = await pool.FinishAsync();
        Warnings(response).Add(warnings);
        json.Print(parsed, response, Print);
        table?.Add(name, Rows(response), Warnings(response));
        table?.Write();
        reports?.Add(name, Report.Of(response));
        reports?.Write();
        return failures.Count > 0 ? Failure.BadData : 0;
    }

    private async Task<(List<string> Warnings, List<Failure> Failures)> AddAllAsync(
        Pool pool, ParseResult parsed, string[] paths, CancellationToken cancellation)
    {
        var (warnings, failures) = (new List<string>(), new List<Failure>());
        foreach (var path in paths)
        {
            // The batch of one shows progress, and reports a failure.
            await FileBatch.RunAsync(
                [path],
                json: false,
                AddAsync,
                (_, added) => warnings.AddRange(added.Except(warnings).ToList()),
                cancellation);
        }

        return (warnings, failures);

        async Task<IEnumerable<string>> AddAsync(string path, CancellationToken token)
        {
            try
            {
                var contents = reading.Read(parsed, path, token);
                return [.. contents.Warnings, .. await pool.AddAsync(path, contents)];
            }
            catch (Exception exception)
            {
                failures.Add(Failure.Of(exception));
                warnings.Add($"{path} was left out. {failures[^1].Message}");
                throw;
            }
        }
    }

    /// <param name="AddAsync">Takes a file's path and contents, and returns warnings about it.</param>
    protected sealed record Pool(
        Func<string, FileContents, Task<IEnumerable<string>>> AddAsync, Func<Task<TResponse>> FinishAsync);
}
