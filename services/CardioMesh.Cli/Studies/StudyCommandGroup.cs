using System.CommandLine;
using CardioMesh.Cli.Studies.Export;
using CardioMesh.Cli.Studies.Plans;
using CardioMesh.Cli.Studies.Results;
using CardioMesh.Cli.Studies.Streaming;

namespace CardioMesh.Cli.Studies;

/// <summary>The commands that work on a server's studies.</summary>
internal sealed class StudyCommandGroup : ICommandGroup
{
    public IEnumerable<Command> Commands() =>
    [
        new StreamCommand(),
        new ExportCommand(),
        new WatchCommand(),
        new("studies", "Create and list studies.") { new CreateStudyCommand(), new ListStudiesCommand() },
        new("recordings", "List and close recordings.") { new ListRecordingsCommand(), new CloseRecordingCommand() },
        new("plan", "Choose which analyses run, and when.")
        {
            new AddRuleCommand(), new ListRulesCommand(), new RemoveRuleCommand(),
        },
        new("results", "Read stored results.") { new ListResultsCommand(), new ShowResultCommand() },
    ];
}
