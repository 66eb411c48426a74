using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Fir;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class FirCommand : PlannableCommand<FirOptions, IdentifyFirResponse>
{
    public FirCommand()
        : base(
            FirAnalysis.Name,
            "Estimate the impulse response of one channel to another.",
            example: "fir test.csv --input power --output vo2 --holdout 300",
            FirFlags.Create())
    {
    }

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Fir = ReadOptions(parsed) };

    protected override FirOptions ReadOptions(ParseResult parsed)
    {
        var options = Flags.Read(parsed);
        FirDefaults.Complete(options);
        return options;
    }

    protected override IdentifyFirResponse Analyze(
        SignalSet signals, FirOptions options, CancellationToken cancellation) =>
        new FirAnalysis(Settings.Limits).Identify(new() { Signals = signals, Options = options }, cancellation);

    protected override async Task<IdentifyFirResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, FirOptions options, CallOptions call) =>
        await new FirService.FirServiceClient(invoker)
            .IdentifyFirAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(IdentifyFirResponse response) => FirView.Print(response);

    protected override IEnumerable<ResultRow> Rows(IdentifyFirResponse response) => [FirView.Row(response)];

    protected override RepeatedField<string> Warnings(IdentifyFirResponse response) => response.Warnings;

    protected override IdentifyFirResponse? Stored(Result result) => result.Fir;
}
