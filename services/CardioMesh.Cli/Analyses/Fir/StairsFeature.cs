using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Fir;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Fir;

internal sealed class StairsFeature : IAnalysisFeature
{
    /// <summary>It runs in the impulse response's role, and computes less than a cache would.</summary>
    public AnalysisService Service =>
        new(
            FirAnalysis.Name,
            StairsService.Descriptor,
            typeof(StairsGrpcService),
            StairsGuidance.Version,
            CachedMethods: []);

    public IEnumerable<Command> Commands() => [new StairsCommand()];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new StairsPlanning()];

    public IEnumerable<IDemoScenario> DemoScenarios() => [];
}
