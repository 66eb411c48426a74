using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Uploads;

/// <summary>
/// Reads an upload and has its service analyse it. Nothing is kept: the browser sends the file each time.
/// </summary>
internal sealed class FileAnalyzer(
    IReadOnlyList<AnalysisForm> forms,
    IEnumerable<IPlannedAnalysis> analyses,
    CallInvoker services,
    Limits limits) : IDisposable
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    // A file's samples are held in memory, in the process that also takes the study's data.
    private readonly SemaphoreSlim turns = new(2);

    /// <param name="input">The text of one of the form's inputs, by its name.</param>
    public async Task<FileOutcome> RunAsync(
        Caller caller, IFormFileCollection files, Func<string, string> input, CancellationToken cancellationToken)
    {
        await turns.WaitAsync(cancellationToken);
        var outcome = new FileOutcome("");
        try
        {
            using var upload = new Upload(files);
            outcome = new(upload.Name);
            var contents = await upload.ReadAsync(ReadOptionsOf(input, cancellationToken));
            outcome = new(upload.Name, FileInspection.Of(upload.Name, contents), contents.Signals);
            if (AnalysisForm.Read(forms, input) is not { } rule)
            {
                return outcome;
            }

            AccessPolicy.RequireReadable(caller, rule.Analysis);
            var report = await AnalyzeAsync(contents.Signals, rule.Analysis, cancellationToken);
            return outcome with
            {
                Report = report with { Subtitle = upload.Name, Warnings = [.. report.Warnings, .. contents.Warnings] },
            };
        }
        catch (Exception failure) when (
            failure is RefusalException or RpcException && !cancellationToken.IsCancellationRequested)
        {
            return outcome with { Problem = AnalysisFailure.Of(failure).Cause.Message };
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();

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

    private async Task<Report> AnalyzeAsync(SignalSet signals, Analysis options, CancellationToken cancellationToken)
    {
        var analysis = analyses.First(planned => planned.Kind == options.OptionsCase);
        var call = new CallOptions(deadline: DateTime.UtcNow + Deadline, cancellationToken: cancellationToken);
        var result = await analysis.CallAsync(services, options, signals, call);
        return Report.Of(ResponseFields.OutcomeOf(result)!, signals);
    }
}
