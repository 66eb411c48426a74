using System.CommandLine;

namespace CardioMesh.Cli.Cohorts;

/// <summary>The commands that concern many subjects at once.</summary>
internal sealed class CohortCommandGroup : ICommandGroup
{
    public IEnumerable<Command> Commands() =>
    [
        new("stats", "Describe and compare subjects, from a study's results or from a table.")
        {
            new StudyStatisticsCommand(),
            new ListFieldsCommand(),
            new TableStatisticsCommand(),
            new CountsCommand(),
            new SampleSizeCommand(),
        },
        new ReanalyzeCommand(),
    ];
}
