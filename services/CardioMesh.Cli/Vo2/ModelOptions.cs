using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Cli.Studies;

namespace CardioMesh.Cli.Vo2;

/// <summary>Options that several commands on models share.</summary>
internal static class ModelOptions
{
    public static OutputOption Output(bool required) =>
        new("--out", "MODEL", "Where to save the model.") { Required = required };

    public static Option<string> Description() =>
        new("--description") { Description = "For the card: whom and what the model covers.", HelpName = "TEXT" };

    public static IdOption Name() => new("--name", "The model's id. It gets its next version.") { Required = true };
}
