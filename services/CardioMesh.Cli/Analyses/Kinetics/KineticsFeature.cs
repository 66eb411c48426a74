using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Kinetics;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Kinetics;

internal sealed class KineticsFeature : IAnalysisFeature
{
    public AnalysisService Service => new(
        KineticsAnalysis.Name,
        KineticsService.Descriptor,
        typeof(KineticsGrpcService),
        KineticsAnalysis.Version,
        CachedMethods: [nameof(KineticsGrpcService.FitKinetics)]);

    public IEnumerable<Command> Commands() => [new KineticsCommand(), new RepeatsCommand()];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new KineticsPlanning()];

    public IEnumerable<IDemoScenario> DemoScenarios() => [new StepTestScenario()];
}
