using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Cli.Analyses;

/// <summary>The one registration of an analysis: its commands, its service, and its part of the demo.</summary>
internal interface IAnalysisFeature : ICommandGroup
{
    AnalysisService Service { get; }

    /// <summary>What a study's plan can ask of the service.</summary>
    IEnumerable<IPlannedAnalysis> Planned(Limits limits);

    IEnumerable<IDemoScenario> DemoScenarios();

    /// <summary>Its subcommands of <c>protocol</c>.</summary>
    IEnumerable<Command> Protocols() => [];

    /// <summary>Registers what its service needs beside the limits.</summary>
    void AddDependencies(IServiceCollection services)
    {
    }
}
