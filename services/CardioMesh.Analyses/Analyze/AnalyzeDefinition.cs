using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Analyze;

/// <summary>Chooses among the other analyses, so it has no mathematics and no service of its own.</summary>
public sealed class AnalyzeDefinition() : AnalysisDefinition<AnalyzeOptions, AnalyzeSummary>(new(
    Name,
    "Recognise the protocol",
    "Recognise a ramp, steps, a PRBS or PRTS, a tilt, a pressure waveform or days of wear, and run what suits it.",
    "analyze test.xlsx --report test.html"))
{
    public const string Name = "analyze";

    public override OptionSet<AnalyzeOptions> Options { get; } = new NoOptions();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed];

    /// <summary>
    /// A rule has one result, which is the main analysis's own in every respect. Statistics, export and the console
    /// then need not know how it was chosen.
    /// </summary>
    public override async Task<Result> CallAsync(Analysis analysis, SignalSet signals, AnalysisCall call)
    {
        var found = await new Recognizer(AsFile(signals), call) { MainOnly = true }.RunAsync();
        if (found.Attempts[0].Response is { } response)
        {
            var notices = new Notices();
            notices.Note("PROTOCOL_RECOGNISED", $"Recognised {found.Protocol}.");
            notices.AddTo(response);
        }

        return found.Attempts[0].ToResult();
    }

    /// <summary>The protocol in words.</summary>
    /// <exception cref="RefusalException">Nothing is recognised.</exception>
    public static async Task<string> RecognizeAsync(SignalSet signals, AnalysisCall call) =>
        (await new Recognizer(AsFile(signals), call) { MainOnly = true }.RunAsync()).Protocol;

    protected override Task<AnalyzeSummary> CallAsync(SignalSet signals, AnalyzeOptions given, AnalysisCall call) =>
        CallAsync(AsFile(signals), given, call);

    protected override async Task<AnalyzeSummary> CallAsync(FileContents file, AnalyzeOptions given, AnalysisCall call)
    {
        var found = await new Recognizer(file, call).RunAsync();
        if (found.Attempts[0] is { Refusal: { } refusal, Analysis.Info.Command: var command })
        {
            throw RefusalException.BadData(
                refusal.Reason,
                $"Recognised {found.Protocol}, but {command} gave no answer. Run it by its name to give options.\n"
                + refusal.Message);
        }

        var (summary, notices) = (new AnalyzeSummary { Protocol = found.Protocol }, new Notices());
        foreach (var attempt in found.Attempts)
        {
            var name = attempt.Analysis.Info.Command;
            if (attempt.Response is not { } response)
            {
                notices.Note("ANALYSIS_LEFT_OUT", $"{name} gave no answer. {attempt.Refusal!.Message}");
                continue;
            }

            summary.Results.Add(attempt.ToResult());
            summary.Commands.Add(ExplicitCommand.Of(attempt.Analysis, file.Arguments, response));
            var own = Notices.Of(response).Except(file.Notices);
            notices.AddRange(found.Attempts.Count > 1 ? own.Prefixed(name) : own);
        }

        notices.AddTo(summary);
        return summary;
    }

    protected override Report Describe(AnalyzeSummary response, SignalSet? signals) =>
        AnalyzeView.Report(response, signals);

    protected override IEnumerable<ReportTable> Summarize(AnalyzeSummary response) => AnalyzeView.Summary(response);

    protected override IEnumerable<ResultRow> Rows(AnalyzeSummary response) => AnalyzeView.Rows(response);

    protected override string Headline(AnalyzeSummary response) =>
        AnalysisCatalog.Default.Find(response.Results[0].Rule)!.Headline(ResultFields.OutcomeOf(response.Results[0])!);

    protected override ChannelNeeds Channels(AnalyzeOptions options)
    {
        Analysis[] candidates =
        [
            new() { Kinetics = new() { Model = "auto" } },
            new() { Kinetics = new() { Model = "auto", Channel = "hhb" } },
            new() { Ramp = new() },
            new() { Mng = new() },
            new() { Daily = new() },
            new() { Tilt = new() },
        ];
        var needs = candidates.Select(each => AnalysisCatalog.Default.Find(new() { Analysis = each })!.Channels(each));
        return new([], [.. needs.SelectMany(need => need.All).Union(Recognizer.Channels)])
        {
            Markers = true,
            Traits = SubjectTraits.Mass | SubjectTraits.Age,
        };
    }

    private static FileContents AsFile(SignalSet signals) => new(signals, Format: "", Notices: []);

    private sealed class NoOptions : OptionSet<AnalyzeOptions>;
}
