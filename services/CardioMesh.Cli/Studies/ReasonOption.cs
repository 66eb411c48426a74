using System.CommandLine;

namespace CardioMesh.Cli.Studies;

internal sealed class ReasonOption : Option<string>
{
    public ReasonOption()
        : base("--reason") => (Description, HelpName) = ("Why. It is kept with the correction.", "TEXT");

    public string Read(ParseResult parsed) => parsed.GetValue(this) ?? "";
}
