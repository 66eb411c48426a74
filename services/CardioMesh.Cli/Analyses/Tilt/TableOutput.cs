using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

/// <summary><c>--out FILE.csv</c>, for a table that otherwise goes to standard output.</summary>
internal sealed class TableOutput : Option<string>
{
    public TableOutput()
        : base("--out") => (HelpName, Description) = ("FILE.csv", "The table to write. Default: standard output.");

    /// <summary>Call it before the work, so that a wrong name costs nothing.</summary>
    public Action<SignalSet> Writer(ParseResult parsed, params string[] inputs)
    {
        if (parsed.GetValue(this) is not { } given)
        {
            return signals => PlainTable.Write(System.Console.Out, signals);
        }

        var path = OutputPath.Checked(this, given, inputs);
        return signals => AtomicFile.WriteText(path, writer => PlainTable.Write(writer, signals));
    }
}
