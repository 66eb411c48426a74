using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Reports.Tilt;
using CardioMesh.Tilt;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class TiltCommand : PlannableCommand<TiltOptions, IdentifyTiltResponse>
{
    public TiltCommand()
        : base(
            TiltAnalysis.Name,
            "Model how heart rate and blood pressure answer a tilt table.",
            example: "tilt visit.csv --window 240,540 --test 540,960",
            TiltFlags.Tilt())
    {
    }

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Tilt = ReadOptions(parsed) };

    protected override TiltOptions ReadOptions(ParseResult parsed)
    {
        var options = Flags.Read(parsed);
        TiltDefaults.Check(options);
        return options;
    }

    protected override IdentifyTiltResponse Analyze(
        SignalSet signals, TiltOptions options, CancellationToken cancellation) =>
        new TiltAnalysis(Settings.Limits).Identify(new() { Signals = signals, Options = options }, cancellation);

    protected override async Task<IdentifyTiltResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, TiltOptions options, CallOptions call) =>
        await new TiltService.TiltServiceClient(invoker)
            .IdentifyTiltAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(IdentifyTiltResponse response) => Terminal.Tables(TiltTables.Models(response));

    protected override IEnumerable<ResultRow> Rows(IdentifyTiltResponse response) =>
        response.Models.Select(TiltView.Row);

    protected override RepeatedField<string> Warnings(IdentifyTiltResponse response) => response.Warnings;

    protected override IdentifyTiltResponse? Stored(Result result) => result.Tilt;
}
