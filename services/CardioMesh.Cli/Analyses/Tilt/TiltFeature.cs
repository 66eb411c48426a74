using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Tilt;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class TiltFeature : IAnalysisFeature
{
    public AnalysisService Service => new(
        TiltAnalysis.Name,
        TiltService.Descriptor,
        typeof(TiltGrpcService),
        TiltAnalysis.Version,
        CachedMethods: [nameof(TiltGrpcService.IdentifyTilt)]);

    public IEnumerable<Command> Commands() =>
        [new BeatsCommand(), new TiltCommand(), new TiltSummaryCommand(), new TiltSimulateCommand()];

    public IEnumerable<Command> Protocols() => [new TiltProtocolCommand()];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new BeatsPlanning(), new TiltPlanning()];

    public IEnumerable<IDemoScenario> DemoScenarios() => [new TiltScenario()];
}
