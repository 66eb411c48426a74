using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class DailyFeature : IAnalysisFeature
{
    public AnalysisService Service => new(
        SpectralFeature.Role,
        DailyService.Descriptor,
        typeof(DailyGrpcService),
        DailyAnalysis.Version,
        CachedMethods: [nameof(DailyGrpcService.AnalyzeDaily)]);

    public IEnumerable<Command> Commands() => [new DailyCommand()];

    public IEnumerable<IPlannedAnalysis> Planned(Limits limits) => [new DailyPlanning()];

    /// <summary>
    /// None: days of samples would make the demo slow, and daily MNG has no true value to compare with.
    /// </summary>
    public IEnumerable<IDemoScenario> DemoScenarios() => [];
}
