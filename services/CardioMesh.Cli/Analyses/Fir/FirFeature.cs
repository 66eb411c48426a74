using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class FirFeature : IAnalysisFeature
{
    public AnalysisService Service => new(
        FirAnalysis.Name,
        FirService.Descriptor,
        typeof(FirGrpcService),
        FirAnalysis.Version,
        CachedMethods: [.. FirService.Descriptor.Methods.Select(method => method.Name)]);

    public IEnumerable<Command> Commands() =>
    [
        new FirCommand(),
        new Command("fir-tune", "Choose or compare an impulse response's hyperparameters beyond one recording.")
        {
            new TuneBySimulationCommand(),
            new TuneOnCohortCommand(),
            new CompareTuningsCommand(),
        },
    ];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new FirPlanning(limits)];

    public IEnumerable<IDemoScenario> DemoScenarios() => [new TreadmillScenario()];

    public IEnumerable<Command> Protocols() => [new TreadmillCommand()];
}
