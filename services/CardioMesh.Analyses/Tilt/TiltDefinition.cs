using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Reports;
using CardioMesh.Tilt;
using CardioMesh.Tilt.Beats;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public sealed class TiltDefinition() : AnalysisDefinition<TiltOptions, IdentifyTiltResponse>(new(
    TiltAnalysis.Name,
    "Tilt-table identification",
    "Model how heart rate and blood pressure answer a tilt table.",
    "tilt visit.csv --report visit.html"))
{
    private static readonly string[] SigmoidOrNot = ["true", "false"];

    public override OptionSet<TiltOptions> Options => TiltOptionSet.Instance;

    public override AnalysisService Service => SharedService;

    public override IDemoScenario Simulator => new TiltScenario();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed];

    internal static AnalysisService SharedService =>
        new("tilt", typeof(TiltGrpcService), TiltAnalysis.Version, nameof(TiltGrpcService.IdentifyTilt));

    public override IEnumerable<Outcome> Outcomes =>
        from input in TableInputs.All
        from output in Waveform.BeatChannels
        from hasSigmoid in input is TableInputs.Angle ? SigmoidOrNot : SigmoidOrNot[1..]
        let model = $"tilt.models[input={input},output={output},sigmoid={hasSigmoid}]"
        let cause = hasSigmoid is "true" ? "a full tilt" : input is TableInputs.Fes ? "stimulation" : input
        select new Outcome($"{model}.gain", $"{output.ToUpperInvariant()} gain to {cause}", IsMain: true);

    protected override string MainEstimate => "gain";

    protected override async Task<IdentifyTiltResponse> CallAsync(
        SignalSet signals, TiltOptions given, AnalysisCall call) =>
        await new TiltService.TiltServiceClient(call.Invoker)
            .IdentifyTiltAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(IdentifyTiltResponse response, SignalSet? signals) => TiltReport.Of(response);

    protected override IEnumerable<ReportTable> Summarize(IdentifyTiltResponse response) =>
        [TiltTables.Models(response)];

    protected override IEnumerable<ResultRow> Rows(IdentifyTiltResponse response) =>
        response.Models.Select(TiltView.Row);

    /// <summary>No data say yet which input moves, so the angle stands in.</summary>
    protected override void CheckRule(TiltOptions options, Trigger trigger, Limits limits) =>
        TiltDefaults.For(options.Input is "" ? TableInputs.Angle : options.Input, options);

    /// <summary>None is required by name: events can stand in for the angle, and the waveform for the beats.</summary>
    protected override ChannelNeeds Channels(TiltOptions options)
    {
        IEnumerable<string> outputs = options.Outputs.Count > 0 ? options.Outputs : Waveform.BeatChannels;
        string[] names = [options.Input, .. TableInputs.All, .. outputs, Waveform.DefaultChannel];
        return new ChannelNeeds([], [.. names.Where(name => name is not "").Distinct()]) { Markers = true };
    }
}
