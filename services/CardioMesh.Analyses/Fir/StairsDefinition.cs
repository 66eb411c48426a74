using CardioMesh.Analyses.Options;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir.Stairs;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public sealed class StairsDefinition() : AnalysisDefinition<StairsOptions, GuideStairsResponse>(new(
    StairsGuidance.Name,
    "Stair guidance",
    "Give the cues to climb or descend that keep heart rate in a zone. In a plan, it gives them live.",
    "stairs test.csv --age 30")), ILiveAnalysis
{
    public override OptionSet<StairsOptions> Options => StairsOptionSet.Instance;

    /// <summary>It runs in the impulse response's role, and computes less than a cache would.</summary>
    public override AnalysisService Service => new("fir", typeof(StairsGrpcService), StairsGuidance.Version);

    public override IReadOnlyList<Trigger> Triggers => [Trigger.Live, Trigger.RecordingClosed];

    /// <summary>Someone is waiting for the cue, so nearly every beat gets a step.</summary>
    public double IntervalSeconds => 0.5;

    public async Task<LiveOutcomes> StepAsync(IEnumerable<(Analysis Options, LiveInput Input)> steps, AnalysisCall call)
    {
        var each = steps.Select(step => new StepStairsRequest { Input = step.Input, Options = step.Options.Stairs });
        return await new StairsService.StairsServiceClient(call.Invoker)
            .BatchStepStairsAsync(new() { Steps = { each } }, call.Options);
    }

    protected override async Task<GuideStairsResponse> CallAsync(
        SignalSet signals, StairsOptions given, AnalysisCall call) =>
        await new StairsService.StairsServiceClient(call.Invoker)
            .GuideStairsAsync(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(GuideStairsResponse response, SignalSet? signals) =>
        StairsReport.Of(response, signals);

    protected override IEnumerable<ReportTable> Summarize(GuideStairsResponse response) =>
    [
        new(
            $"Descend above {response.DescendAbove:0.#} bpm, climb below {response.ClimbBelow:0.#} bpm",
            ["time (s)", "cue"],
            [.. response.Cues.Select(cue => new[] { $"{cue.Time:0.#}", cue.Label })]),
    ];

    protected override IEnumerable<ResultRow> Rows(GuideStairsResponse response) =>
        response.Cues.Select(cue => new ResultRow { { "time (s)", cue.Time }, { "cue", cue.Label } });

    protected override ChannelNeeds Channels(StairsOptions options) => new([options.Channel], [])
    {
        Traits = options.HasMaxHr || options.HasAge ? SubjectTraits.None : SubjectTraits.Age,
    };
}
