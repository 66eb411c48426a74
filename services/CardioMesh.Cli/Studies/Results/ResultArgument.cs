using System.CommandLine;

namespace CardioMesh.Cli.Studies.Results;

internal sealed class ResultArgument : Argument<string>
{
    public const string Example = "studies/trial/subjects/p1/recordings/visit-1/results/1";

    public ResultArgument()
        : base("NAME") => Description = "The result's name, as 'results list' shows it.";
}
