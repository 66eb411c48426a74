using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Subjects.Running;
using CardioMesh.Web.Serving;
using Grpc.Core;

namespace CardioMesh.Web.Uploads;

/// <summary>
/// Reads an upload and has its service analyse it. Nothing is kept: the browser sends the file each time.
/// </summary>
internal sealed class FileAnalyzer(CallInvoker services, Limits limits) : IDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);
    private static readonly string[] ReadingInputs = ["map", "decimal", "sheet", "encoding", "rate"];

    // A file's samples are held in memory, in the process that also takes the study's data.
    private readonly SemaphoreSlim turns = new(2);

    public async Task<FileOutcome> RunAsync(Visit visit)
    {
        await turns.WaitAsync(visit.Aborted);
        var (outcome, analysis) = (new FileOutcome(""), AnalysisForm.Chosen(visit));
        try
        {
            using var upload = new Upload(visit.Http.Request.Form.Files);
            outcome = new(upload.Name);
            var contents = await upload.ReadAsync(ReadOptionsOf(visit.Input, visit.Aborted));
            contents = contents with { Arguments = [upload.Name, .. ReadingFlags(visit.Input)] };
            outcome = new(upload.Name, FileInspection.Of(upload.Name, contents), contents.Signals);
            if (analysis is null)
            {
                return outcome;
            }

            var options = AnalysisForm.Read(visit, analysis);
            AccessPolicy.RequireReadable(visit.Caller, options);
            var call = new AnalysisCall(services, limits, new(null, DateTime.UtcNow + Deadline, visit.Aborted));
            var report = analysis.Describe(await analysis.AnalyzeAsync(contents, options, call), contents.Signals);
            return outcome with { Report = report.InLabels(analysis) with { Subtitle = upload.Name } };
        }
        catch (Exception failure) when (
            failure is RefusalException or RpcException && !visit.Aborted.IsCancellationRequested)
        {
            var cause = AnalysisFailure.Of(failure).Cause.Message;
            return outcome with { Problem = AnalysisForm.VocabularyOf(analysis).Reword(cause) };
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();

    /// <summary>What was typed about the file, as a command would say it.</summary>
    private static IEnumerable<string> ReadingFlags(Func<string, string> input) =>
        from name in ReadingInputs
        from value in input(name).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        from word in new[] { name is "rate" ? "--row-rate" : $"--{name}", value }
        select word;

    private static double? RateOf(string typed) =>
        typed == "" ? null
        : double.TryParse(typed, out var rate) && rate is > 0 and < 1e9 ? rate
        : throw RefusalException.BadOption("row-rate", "--row-rate must be above 0. Give the rows per second.");

    private ReadOptions ReadOptionsOf(Func<string, string> input, CancellationToken cancellationToken) => new()
    {
        Limits = limits,
        Maps = [.. input("map").Split('\n').Where(line => line.Trim() != "").Select(ColumnMap.Parse)],
        DecimalMark = input("decimal") switch { "point" => '.', "comma" => ',', _ => null },
        Encoding = input("encoding").Trim() is { Length: > 0 } encoding ? encoding : null,
        Sheet = input("sheet") is { Length: > 0 } sheet ? sheet : null,
        Rate = RateOf(input("rate")),
        Cancellation = cancellationToken,
    };
}
