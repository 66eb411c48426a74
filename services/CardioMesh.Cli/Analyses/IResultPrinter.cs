using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses;

/// <summary>A command that can show a stored result of its analysis to a person.</summary>
internal interface IResultPrinter
{
    /// <summary>Prints nothing and returns false for a failure, or for another analysis's result.</summary>
    bool TryPrint(Result result);
}
