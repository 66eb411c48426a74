using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Formats;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses;

/// <summary>
/// A command whose files, read one at a time, make a single response. A file that fails is reported and named in the
/// response's warnings, and the rest go on.
/// </summary>
internal sealed class PooledCommand : AnalysisCommand
{
    private readonly IPooledAnalysis analysis;
    private readonly Option<bool>? isPooled;

    public PooledCommand(IPooledAnalysis analysis)
        : base(analysis, analysis.FilesHelp)
    {
        this.analysis = analysis;
        if (analysis.PoolHelp is { } help)
        {
            Options.Insert(1, isPooled = new("--pool") { Description = help, Arity = ArgumentArity.Zero });
        }
    }

    protected override async Task<int> RunAsync(ParseResult parsed, string[] paths, IMessage options, AnalysisCall call)
    {
        if (isPooled is not null && !parsed.GetValue(isPooled))
        {
            return await base.RunAsync(parsed, paths, options, call);
        }

        var counts = paths.Where(path => path is not "").CountBy(RealPath.Of);
        if (counts.FirstOrDefault(path => path.Value > 1).Key is { } twice)
        {
            throw RefusalException.BadOption("files", $"{twice} is given twice, and would count double. Give it once.");
        }

        var name = paths.Length == 1 ? paths[0] : $"{paths[0]} and {paths.Length - 1} more";
        var table = Tables.Read(parsed, paths, rows: [name]);
        var reports = Reports.Read(parsed, [name]);
        var pool = analysis.StartPool(options, call);
        var (warnings, failures) = await AddAllAsync(pool, parsed, paths, call.Options.CancellationToken);
        if (failures.Count == paths.Length)
        {
            if (parsed.GetValue(Json))
            {
                JsonOption.Print(failures[0]);
            }

            return Failure.BadData;
        }

        var response = await pool.FinishAsync();
        warnings.AddTo(response);
        Json.Print(parsed, OptionFlags.VocabularyOf(parsed).Reword(response), _ => Print(analysis, response));
        table?.Add(name, analysis.Rows(response), Notices.Of(response));
        await (table?.WriteAsync() ?? Task.CompletedTask);
        reports?.Add(name, analysis.Describe(response, signals: null));
        reports?.Write();
        return failures.Count > 0 ? Failure.BadData : 0;
    }

    private async Task<(Notices Warnings, List<Failure> Failures)> AddAllAsync(
        FilePool pool, ParseResult parsed, string[] paths, CancellationToken cancellation)
    {
        var (warnings, failures) = (new Notices(), new List<Failure>());
        foreach (var path in paths)
        {
            // The batch of one shows progress, and reports a failure.
            await FileBatch.RunAsync(
                [path],
                json: false,
                AddAsync,
                (_, added) => warnings.AddRange(added),
                cancellation);
        }

        return (warnings, failures);

        async Task<IEnumerable<Notice>> AddAsync(string path, CancellationToken token)
        {
            try
            {
                var contents = Reading.Read(parsed, path, token);
                Notices added = [.. contents.Notices];
                foreach (var text in await pool.AddAsync(path, contents))
                {
                    added.Check("POOLED_FILE", text);
                }

                return added;
            }
            catch (Exception exception)
            {
                failures.Add(Failure.Of(exception));
                warnings.Check("FILE_LEFT_OUT", $"{path} was left out. {failures[^1].Message}");
                throw;
            }
        }
    }
}
