using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Protocols;
using CardioMesh.Spectral;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class SpectralFeature : IAnalysisFeature
{
    public const string Role = "spectral";

    public AnalysisService Service => new(
        Role,
        SpectralService.Descriptor,
        typeof(SpectralGrpcService),
        MngAnalysis.Version,
        CachedMethods: [nameof(SpectralGrpcService.ComputeMng)]);

    public IEnumerable<Command> Commands() => [new MngCommand(), new LinearityCommand(), new DeriveCommand()];

    public IEnumerable<Command> Protocols() =>
        [new SequenceCommand(Pseudorandom.Prbs), new SequenceCommand(Pseudorandom.Prts)];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new MngPlanning()];

    public IEnumerable<IDemoScenario> DemoScenarios() => [new PrbsScenario()];
}
