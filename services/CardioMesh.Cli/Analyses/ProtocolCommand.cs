using System.CommandLine;

namespace CardioMesh.Cli.Analyses;

/// <summary><c>protocol</c>, under which each analysis offers the exercise protocols that suit it.</summary>
internal sealed class ProtocolCommand : Command
{
    public ProtocolCommand()
        : base("protocol", "Write an exercise protocol as a table, or as sound.")
    {
        foreach (var protocol in Catalog.Analyses.SelectMany(feature => feature.Protocols()))
        {
            Add(protocol);
        }
    }
}
