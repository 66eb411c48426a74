using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class StairsCommand : PlannableCommand<StairsOptions, GuideStairsResponse>
{
    public StairsCommand()
        : base(
            StairsGuidance.Name,
            "Give the cues to climb or descend that keep heart rate in a zone. In a plan, it gives them live.",
            example: "stairs test.csv --age 30",
            new OptionBindings<StairsOptions>()
                .Number("--age", "YEARS", "Default: the subject's.", (o, years) => o.Age = years)
                .Number("--max-hr", "BPM", "Default: 205.8 - 0.685 age.", (o, rate) => o.MaxHr = rate)
                .Number(
                    "--upper", "PERCENT", "Descend above this share of it. Default: 80.", (o, share) => o.Upper = share)
                .Number(
                    "--lower", "PERCENT", "Climb again below this share. Default: 60.", (o, share) => o.Lower = share)
                .Text("--channel", "NAME", "The heart rate. Default: hr.", (o, name) => o.Channel = name))
    {
    }

    public override Trigger DefaultTrigger => Trigger.Live;

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Stairs = ReadOptions(parsed) };

    protected override StairsOptions ReadOptions(ParseResult parsed)
    {
        var options = Flags.Read(parsed);
        StairsDefaults.Complete(options);
        return options;
    }

    protected override GuideStairsResponse Analyze(
        SignalSet signals, StairsOptions options, CancellationToken cancellation) =>
        new StairsGuidance(Settings.Limits).Guide(new() { Signals = signals, Options = options });

    protected override async Task<GuideStairsResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, StairsOptions options, CallOptions call) =>
        await new StairsService.StairsServiceClient(invoker)
            .GuideStairsAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(GuideStairsResponse response)
    {
        Terminal.Line($"Descend above {response.DescendAbove:0.#} bpm, climb below {response.ClimbBelow:0.#} bpm");
        Terminal.Table(["time (s)", "cue"], response.Cues.Select(cue => new[] { $"{cue.Time:0.#}", cue.Label }));
    }

    protected override IEnumerable<ResultRow> Rows(GuideStairsResponse response) =>
        response.Cues.Select(cue => new ResultRow { { "time (s)", cue.Time }, { "cue", cue.Label } });

    protected override RepeatedField<string> Warnings(GuideStairsResponse response) => response.Warnings;

    protected override GuideStairsResponse? Stored(Result result) => result.Stairs;
}
