using System.CommandLine;
using CardioMesh.Fir;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class TuneBySimulationCommand() : TuningCommand<TuneFirBySimulationRequest>(
    "simulation",
    "Choose the scale and decay that best recover simulated first-order systems.",
    example: "simulation --decays 0.95,0.97,0.987",
    new OptionBindings<TuneFirBySimulationRequest>()
        .Text("--kernel", "ss|tc|di", "Default: ss.", (o, name) => o.Kernel = name)
        .Numbers("--scales", "C,...", "Default: 100,200,300.", (o, scales) => o.Scales.Add(scales))
        .Numbers("--decays", "LAMBDA,...", "Per second. Default: 0.95,0.987,0.99.", (o, decays) => o.Decays.Add(decays))
        .Number("--gamma", "X", "The penalty's weight. Default: the noise's mean variance.", (o, x) => o.Gamma = x)
        .Integer("--systems", "N", "How many to simulate. Default: 20.", (o, count) => o.Systems = count)
        .Integer("--seed", "N", "Default: 1.", (o, seed) => o.Seed = seed))
{
    protected override async Task<IMessage> AnswerAsync(
        TuneFirBySimulationRequest request,
        ParseResult parsed,
        FirService.FirServiceClient? remote,
        CancellationToken cancellation) =>
        remote is null
            ? FirAnalysis.TuneBySimulation(request, cancellation)
            : await remote.TuneFirBySimulationAsync(request, cancellationToken: cancellation);
}
