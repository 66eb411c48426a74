using System.CommandLine;
using CardioMesh.Core;

namespace CardioMesh.Cli.Output;

internal static class OutputPath
{
    /// <summary>Returns the target, unless writing it would replace an input.</summary>
    public static string Checked(Option option, string target, IEnumerable<string> inputs) =>
        target is "" || inputs.Any(input => input is not "" && Path.GetFullPath(input) == Path.GetFullPath(target))
            ? throw RefusalException.BadOption(
                option.Name.TrimStart('-'), $"{option.Name} must name a file other than those to read.")
            : target;
}
