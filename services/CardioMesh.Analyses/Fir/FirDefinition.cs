using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir;
using CardioMesh.Fir.Stairs;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public sealed class FirDefinition() : AnalysisDefinition<FirOptions, IdentifyFirResponse>(new(
    FirAnalysis.Name,
    "Impulse response",
    "Estimate the impulse response of one channel to another.",
    "fir test.csv --input power --output vo2 --holdout 300"))
{
    public override OptionSet<FirOptions> Options => FirOptionSet.Instance;

    public override AnalysisService Service => new(
        "fir",
        typeof(FirGrpcService),
        FirAnalysis.Version,
        nameof(FirGrpcService.IdentifyFir),
        nameof(FirGrpcService.TuneFirBySimulation),
        nameof(FirGrpcService.TuneFirOnCohort),
        nameof(FirGrpcService.CompareFirTunings));

    public override IDemoScenario Simulator => new TreadmillScenario();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed];

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("fir.gain", "Steady-state gain", IsMain: true),
        new("fir.firstOrder.meanResponseTime", "First-order response time", IsMain: true),
        new("fir.meanResponseTime", "Centroid of the response"),
        new("fir.fitPercent", "Fit (%)"),
        new("fir.heldOutFitPercent", "Held-out fit (%)"),
    ];

    protected override string MainEstimate => "gain";

    protected override async Task<IdentifyFirResponse> CallAsync(
        SignalSet signals, FirOptions given, AnalysisCall call) =>
        await new FirService.FirServiceClient(call.Invoker)
            .IdentifyFirAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(IdentifyFirResponse response, SignalSet? signals) => FirReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(IdentifyFirResponse response) => FirView.Summary(response);

    protected override IEnumerable<ResultRow> Rows(IdentifyFirResponse response) => [FirView.Row(response)];

    protected override void CheckRule(FirOptions options, Trigger trigger, Limits limits) =>
        limits.CheckFirOrder(options.Order);

    protected override ChannelNeeds Channels(FirOptions options) => ChannelsAlone(options) with
    {
        Markers = options.Input is "" or StairCues.Direction,
        Traits = options is { PerKg: true, HasMass: false } ? SubjectTraits.Mass : SubjectTraits.None,
    };

    /// <summary>The stairs' direction is optional, since the cues can stand in.</summary>
    private static ChannelNeeds ChannelsAlone(FirOptions options) => options.Input switch
    {
        "" => new([options.Output], [.. FirParameters.Inputs.Except([options.Output])]),
        StairCues.Direction => new([options.Output], [options.Input]),
        _ => new([options.Input, options.Output], []),
    };
}
