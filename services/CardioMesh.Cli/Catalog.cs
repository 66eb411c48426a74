using System.CommandLine;
using CardioMesh.Cli.Administration;
using CardioMesh.Cli.Analyses;
using CardioMesh.Cli.Analyses.Fir;
using CardioMesh.Cli.Analyses.Kinetics;
using CardioMesh.Cli.Analyses.Prediction;
using CardioMesh.Cli.Analyses.Spectral;
using CardioMesh.Cli.Analyses.Tilt;
using CardioMesh.Cli.Cohorts;
using CardioMesh.Cli.Demo;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Serving;
using CardioMesh.Cli.Studies;

namespace CardioMesh.Cli;

/// <summary>Everything that the executable offers.</summary>
internal static class Catalog
{
    public static IReadOnlyList<IAnalysisFeature> Analyses { get; } =
    [
        new KineticsFeature(),
        new FirFeature(),
        new StairsFeature(),
        new SpectralFeature(),
        new DailyFeature(),
        new PredictionFeature(),
        new TiltFeature(),
    ];

    /// <summary>In the order of the help. Each is built only when it is reached.</summary>
    public static IEnumerable<Command> Commands() => Groups().SelectMany(group => group.Commands());

    private static IEnumerable<ICommandGroup> Groups()
    {
        yield return new FileCommands();
        foreach (var analysis in Analyses)
        {
            yield return analysis;
        }

        yield return new ProtocolCommand();
        yield return new CohortCommandGroup();
        yield return new DemoCommand();
        yield return new ServeCommand();
        yield return new StudyCommandGroup();
        yield return new AdministrationCommands();
    }
}
