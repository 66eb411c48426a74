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

    /// <summary>In the order of the help. Each group is built only when it is reached.</summary>
    public static IEnumerable<Command> Commands() => Groups().SelectMany(group => group.Commands());

    /// <summary>Building every command takes longer than most analyses do, so a known one is built alone.</summary>
    public static List<Command> CommandsFor(string? firstWord)
    {
        var all = new List<Command>();
        foreach (var command in Commands())
        {
            if (command.Name == firstWord)
            {
                return [command];
            }

            all.Add(command);
        }

        return all;
    }

    private static IEnumerable<ICommandGroup> Groups() =>
    [
        new FileCommands(),
        .. Analyses,
        new Lone<ProtocolCommand>(),
        new CohortCommandGroup(),
        new Lone<DemoCommand>(),
        new Lone<ServeCommand>(),
        new StudyCommandGroup(),
        new AdministrationCommands(),
    ];

    private sealed class Lone<TCommand> : ICommandGroup
        where TCommand : Command, new()
    {
        public IEnumerable<Command> Commands() => [new TCommand()];
    }
}
