using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Ramps;

public sealed class RampDefinition() : AnalysisDefinition<RampOptions, AnalyzeRampResponse>(new(
    RampAnalysis.Name,
    "Incremental test",
    "Find the peak of an incremental test, propose its thresholds, and give work rates for later visits.",
    "ramp test.xlsx --plot ramp.svg"))
{
    public override OptionSet<RampOptions> Options => RampOptionSet.Instance;

    /// <summary>It runs in the role of kinetics.</summary>
    public override AnalysisService Service =>
        new("kinetics", typeof(RampGrpcService), RampAnalysis.Version, nameof(RampGrpcService.AnalyzeRamp));

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed];

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("ramp.peakVo2", "Peak VO₂", IsMain: true),
        new("ramp.peakVo2PerKg", "Peak VO₂ per kg"),
        new("ramp.gasExchangeThreshold", "Gas exchange threshold", IsMain: true),
        new("ramp.respiratoryCompensation", "Respiratory compensation", IsMain: true),
        new("ramp.workRates.threshold", "Work rate at the threshold"),
        new("ramp.peaks.hr", "Peak heart rate (bpm)"),
        new("ramp.peaks.power", "Peak power (W)"),
        new("ramp.peaks.speed", "Peak speed (km/h)"),
    ];

    protected override async Task<AnalyzeRampResponse> CallAsync(
        SignalSet signals, RampOptions given, AnalysisCall call) =>
        await new RampService.RampServiceClient(call.Invoker)
            .AnalyzeRampAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(AnalyzeRampResponse response, SignalSet? signals) => RampReport.Of(response);

    protected override IEnumerable<ResultRow> Rows(AnalyzeRampResponse response) => [RampReport.Row(response)];

    protected override string Headline(AnalyzeRampResponse response) =>
        $"peak VO2 {EstimateText.InLine(response.PeakVo2)}";

    protected override IEnumerable<Signal> FittedCurves(AnalyzeRampResponse response) =>
        response.Trend is null ? [] : [response.Trend];

    protected override RampOptions Proposals(AnalyzeRampResponse response)
    {
        var proposed = new RampOptions();
        if (response.ThresholdReading is { Confirmed: false, HasTime: true } threshold)
        {
            proposed.ThresholdAt = threshold.Time;
        }

        if (response.CompensationReading is { Confirmed: false, HasTime: true } compensation)
        {
            proposed.CompensationAt = compensation.Time;
        }

        return proposed;
    }

    protected override ChannelNeeds Channels(RampOptions options) => RampAnalysis.Needs(options);
}
