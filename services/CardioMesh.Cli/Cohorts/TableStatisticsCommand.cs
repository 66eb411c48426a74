using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Cohorts;
using CardioMesh.Formats.Exports;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Server;

namespace CardioMesh.Cli.Cohorts;

internal sealed class TableStatisticsCommand : LeafCommand
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A CSV or workbook with a header row, such as what --csv or export writes.",
    };

    private readonly Option<string> subjects = new("--subjects")
    {
        Description = "A table of subjects whose columns, such as group, are joined on.",
        HelpName = "FILE",
    };

    private readonly QuestionOptions question = new();
    private readonly ReportOptions reports = new();
    private readonly JsonOption json = new();

    public TableStatisticsCommand()
        : base(
            "table",
            "Describe and compare columns of a table.",
            example: "stats table fits.csv --field tau --by group")
    {
        Add(file);
        AddOptions([.. question.All, subjects, .. reports.All, json]);
        SetAction((parsed, cancellationToken) => Task.FromResult(Run(parsed, cancellationToken)));
    }

    private int Run(ParseResult parsed, CancellationToken cancellationToken)
    {
        var (path, asked) = (parsed.GetRequiredValue(file), question.Read(parsed));
        var files = reports.Read(parsed, [path]);
        var (values, warnings) = CohortTable.Read(path, parsed.GetValue(subjects), asked, Settings.Limits);
        var statistics = CohortAnalysis.Compute(asked, values, warnings, cancellationToken);
        files?.Add(path, CohortReport.Of(statistics));
        files?.Write();
        json.Print(parsed, statistics, CohortView.Print);
        return 0;
    }
}
