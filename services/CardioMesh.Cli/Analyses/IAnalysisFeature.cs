using CardioMesh.Core;
using CardioMesh.Core.Analyses;

namespace CardioMesh.Cli.Analyses;

/// <summary>The one registration of an analysis: its commands, its service, and its part of the demo.</summary>
internal interface IAnalysisFeature : ICommandGroup
{
    AnalysisService Service { get; }

    /// <summary>What a study's plan can ask of the service.</summary>
    IEnumerable<IPlannedAnalysis> Planned(Limits limits);

    IEnumerable<IDemoScenario> DemoScenarios();
}
