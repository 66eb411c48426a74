using System.CommandLine;

namespace CardioMesh.Cli.Analyses;

/// <summary><c>protocol</c>, under which each analysis offers the exercise protocols that suit it.</summary>
internal sealed class ProtocolCommand : ICommandGroup
{
    public IEnumerable<Command> Commands()
    {
        var command = new Command(
            "protocol", "Write an exercise protocol as a table.\n\nExample: cardiomesh protocol prbs --out prbs.csv");
        foreach (var protocol in Catalog.Analyses.SelectMany(feature => feature.Protocols()))
        {
            command.Subcommands.Add(protocol);
        }

        yield return command;
    }
}
