using System.CommandLine;

namespace CardioMesh.Cli;

/// <summary>Top-level commands that belong together.</summary>
internal interface ICommandGroup
{
    IEnumerable<Command> Commands();
}
