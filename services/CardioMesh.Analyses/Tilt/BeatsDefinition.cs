using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Reports;
using CardioMesh.Tilt;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public sealed class BeatsDefinition() : AnalysisDefinition<BeatsOptions, DetectBeatsResponse>(new(
    BeatsAnalysis.Name,
    "Beat detection",
    "Find each beat's time, pressures and heart rate in a pressure waveform.",
    "beats finger.csv --csv beats.csv")), ILiveAnalysis
{
    public override OptionSet<BeatsOptions> Options => BeatsOptionSet.Instance;

    public override AnalysisService Service => TiltDefinition.SharedService;

    public override IReadOnlyList<Trigger> Triggers => [Trigger.Live, Trigger.RecordingClosed];

    public double IntervalSeconds => 2;

    public async Task<LiveOutcomes> StepAsync(IEnumerable<(Analysis Options, LiveInput Input)> steps, AnalysisCall call)
    {
        var each = steps.Select(step => new FollowBeatsRequest { Input = step.Input, Options = step.Options.Beats });
        return await new TiltService.TiltServiceClient(call.Invoker)
            .BatchFollowBeatsAsync(new() { Steps = { each } }, call.Options);
    }

    protected override async Task<DetectBeatsResponse> CallAsync(
        SignalSet signals, BeatsOptions given, AnalysisCall call) =>
        await new TiltService.TiltServiceClient(call.Invoker)
            .DetectBeatsAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(DetectBeatsResponse response, SignalSet? signals) =>
        BeatsReport.Of(response, signals);

    protected override IEnumerable<ReportTable> Summarize(DetectBeatsResponse response) => [TiltTables.Beats(response)];

    protected override IEnumerable<ResultRow> Rows(DetectBeatsResponse response) => response.Beats.Select(TiltView.Row);

    protected override ChannelNeeds Channels(BeatsOptions options) => new([options.Channel], []);
}
