using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class MngCommand : PlannableCommand<MngOptions, ComputeMngResponse>
{
    public MngCommand()
        : base(
            MngAnalysis.Name,
            "Compute the mean normalised gain of a PRBS or PRTS test. Higher is faster.",
            example: "mng test.csv --input power --output vo2",
            MngFlags.Create())
    {
    }

    public override Trigger DefaultTrigger => Trigger.PeriodFinished;

    public override Analysis ToAnalysis(ParseResult parsed) => new() { Mng = ReadOptions(parsed) };

    protected override MngOptions ReadOptions(ParseResult parsed) => Flags.Checked(parsed);

    protected override ComputeMngResponse Analyze(
        SignalSet signals, MngOptions options, CancellationToken cancellation) =>
        new MngAnalysis(Settings.Limits).Compute(new() { Signals = signals, Options = options }, cancellation);

    protected override async Task<ComputeMngResponse> CallAsync(
        CallInvoker invoker, SignalSet signals, MngOptions options, CallOptions call) =>
        await new SpectralService.SpectralServiceClient(invoker)
            .ComputeMngAsync(new() { Signals = signals, Options = options }, call);

    protected override void Print(ComputeMngResponse response) => SpectralView.Print(response);

    protected override IEnumerable<ResultRow> Rows(ComputeMngResponse response) => [SpectralView.Row(response)];

    protected override RepeatedField<string> Warnings(ComputeMngResponse response) => response.Warnings;

    protected override ComputeMngResponse? Stored(Result result) => result.Mng;
}
