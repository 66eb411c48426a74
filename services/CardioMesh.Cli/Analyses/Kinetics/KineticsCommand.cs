using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Kinetics;
using CardioMesh.Kinetics.Options;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Kinetics;

internal sealed class KineticsCommand : PlannableCommand<KineticsOptions, FitKineticsResponse>
{
    public KineticsCommand()
        : base(
            KineticsAnalysis.Name,
            "Fit how fast a signal adapts after a step in work rate.",
            example: "kinetics test.xlsx --onset 360,1080,1800",
            KineticsFlags.Create())
    {
    }

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Kinetics = ReadOptions(parsed) };

    protected override KineticsOptions ReadOptions(ParseResult parsed)
    {
        var options = Flags.Read(parsed);
        KineticsDefaults.Complete(options);
        return options;
    }

    protected override FitKineticsResponse Analyze(
        SignalSet signals, KineticsOptions options, CancellationToken cancellation) =>
        new KineticsAnalysis(Settings.Limits).Fit(new() { Signals = signals, Options = options }, cancellation);

    protected override async Task<FitKineticsResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, KineticsOptions options, CallOptions call) =>
        await new KineticsService.KineticsServiceClient(invoker)
            .FitKineticsAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(FitKineticsResponse response) => KineticsView.Print(response);

    protected override IEnumerable<ResultRow> Rows(FitKineticsResponse response) => [KineticsView.Row(response)];

    protected override RepeatedField<string> Warnings(FitKineticsResponse response) => response.Warnings;

    protected override FitKineticsResponse? Stored(Result result) => result.Kinetics;
}
