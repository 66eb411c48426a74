using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Reports;
using CardioMesh.Reports.Tilt;
using CardioMesh.Tilt;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class TiltSummaryCommand : Command
{
    private const string ReportName = "tilt summary";

    private readonly Argument<string[]> files =
        FileBatch.Argument("For each subject, a file of what tilt --json printed.");
    private readonly JsonOption json = new();
    private readonly ReportOptions reports = new();

    public TiltSummaryCommand()
        : base(
            "tilt-summary",
            "Gather tilt models into each subject's matrix of gains, and test them over the cohort.\n"
            + "Example: cardiomesh tilt-summary s01.json s02.json --report cohort.html")
    {
        Add(files);
        foreach (var option in reports.All.Prepend(json))
        {
            Add(option);
        }

        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (outputs, warnings) = (reports.Read(parsed, [ReportName]), new List<string>());
        var subjects = parsed.GetRequiredValue(files).Select(path => SavedModels.Read(path, warnings));
        var response = TiltSummary.Summarize(new() { Subjects = { subjects } });
        response.Warnings.Add(warnings);
        outputs?.Add(ReportName, Report.Of(response));
        outputs?.Write();
        if (parsed.GetValue(json))
        {
            JsonOption.Print(response);
        }
        else
        {
            Print(response);
        }
    }

    private static void Print(SummarizeTiltResponse response)
    {
        foreach (var matrix in response.Subjects)
        {
            TiltView.Print(TiltTables.Matrix(matrix));
            foreach (var change in TiltTables.SignChanges(matrix))
            {
                Terminal.Line(change);
            }
        }

        if (response.Conditions.Count > 0)
        {
            TiltView.Print(TiltTables.Conditions(response));
        }

        Terminal.Warnings(response.Warnings);
    }
}
