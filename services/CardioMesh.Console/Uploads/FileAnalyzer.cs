using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Uploads;

/// <summary>As far as the reading and the analysis of an upload got.</summary>
/// <param name="Problem">Why it got no further.</param>
public sealed record FileOutcome(
    string Name,
    Inspection? Inspection = null,
    SignalSet? Signals = null,
    Report? Report = null,
    string? Problem = null);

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
        IFormFileCollection files, Func<string, string> input, CancellationToken cancellationToken)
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

            var report = await AnalyzeAsync(contents.Signals, rule.Analysis, input, cancellationToken);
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

    private static double? Number(Func<string, string> input, string name, double min, double max) =>
        input(name) is "" ? null
        : double.TryParse(input(name), out var number) && number >= min && number <= max ? number
        : throw RefusalException.BadOption(name, $"The {name} must be a number from {min} to {max}.");

    private ReadOptions ReadOptionsOf(Func<string, string> input, CancellationToken cancellationToken) => new()
    {
        Limits = limits,
        Maps =
        [
            .. input("map")
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(ColumnMap.Parse),
        ],
        DecimalMark = input("decimal") switch { "point" => '.', "comma" => ',', _ => null },
        Encoding = input("encoding").Trim() is { Length: > 0 } encoding ? encoding : null,
        Sheet = input("sheet") is { Length: > 0 } sheet ? sheet : null,
        Rate = Number(input, "rate", 1e-6, 1e6),
        Cancellation = cancellationToken,
    };

    private async Task<Report> AnalyzeAsync(
        SignalSet signals, Analysis options, Func<string, string> input, CancellationToken cancellationToken)
    {
        if (Number(input, "mass", 0.3, 700) is { } mass)
        {
            (signals.Subject ??= new()).Mass = mass;
        }

        var analysis = analyses.First(planned => planned.Kind == options.OptionsCase);
        var call = new CallOptions(deadline: DateTime.UtcNow + Deadline, cancellationToken: cancellationToken);
        return Report.Of(
            ResponseFields.OutcomeOf(await analysis.CallAsync(services, options, signals, call))!, signals);
    }
}
