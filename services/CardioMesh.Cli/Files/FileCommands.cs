using System.CommandLine;

namespace CardioMesh.Cli.Files;

internal sealed class FileCommands : ICommandGroup
{
    public IEnumerable<Command> Commands() =>
    [
        new InspectCommand(),
        new ConversionCommand(
            "convert",
            "Write a file as a plain table in standard units.",
            example: "convert test.xlsx --out test.csv",
            whatFileIs: "The file to read."),
    ];
}
