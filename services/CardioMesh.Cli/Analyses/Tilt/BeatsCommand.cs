using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Reports.Tilt;
using CardioMesh.Tilt;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class BeatsCommand : PlannableCommand<BeatsOptions, DetectBeatsResponse>
{
    public BeatsCommand()
        : base(
            BeatsAnalysis.Name,
            "Find each beat's time, pressures and heart rate in a pressure waveform.",
            example: "beats finger.csv --csv beats.csv",
            TiltFlags.Beats())
    {
    }

    public override Trigger DefaultTrigger => Trigger.Live;

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Beats = ReadOptions(parsed) };

    protected override BeatsOptions ReadOptions(ParseResult parsed) => Flags.Read(parsed);

    protected override DetectBeatsResponse Analyze(
        SignalSet signals, BeatsOptions options, CancellationToken cancellation) =>
        new BeatsAnalysis(Settings.Limits).Detect(new() { Signals = signals, Options = options }, cancellation);

    protected override async Task<DetectBeatsResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, BeatsOptions options, CallOptions call) =>
        await new TiltService.TiltServiceClient(invoker)
            .DetectBeatsAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(DetectBeatsResponse response) => Terminal.Tables(TiltTables.Beats(response));

    protected override IEnumerable<ResultRow> Rows(DetectBeatsResponse response) => response.Beats.Select(TiltView.Row);

    protected override RepeatedField<string> Warnings(DetectBeatsResponse response) => response.Warnings;

    protected override DetectBeatsResponse? Stored(Result result) => result.Beats;
}
