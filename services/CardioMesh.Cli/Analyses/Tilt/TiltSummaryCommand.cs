using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Reports;
using CardioMesh.Reports.Tilt;
using CardioMesh.Tilt;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

internal sealed class TiltSummaryCommand : LeafCommand
{
    private const string ReportName = "tilt summary";

    private readonly Argument<string[]> files =
        FileBatch.Argument("For each subject, a file of what tilt --json printed.");
    private readonly JsonOption json = new();
    private readonly ReportOptions reports = new();
    private readonly ServerOption server = new();

    public TiltSummaryCommand()
        : base(
            "tilt-summary",
            "Gather tilt models into each subject's matrix of gains, and test them over the cohort.",
            example: "tilt-summary s01.json s02.json --report cohort.html")
    {
        Add(files);
        AddOptions([json, .. reports.All, server]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (outputs, warnings) = (reports.Read(parsed, [ReportName]), new List<string>());
        var subjects = parsed.GetRequiredValue(files).Select(path => SavedModels.Read(path, warnings));
        var request = new SummarizeTiltRequest { Subjects = { subjects } };
        using var channel = server.Connect(parsed);
        var response = channel is null
            ? TiltSummary.Summarize(request)
            : await new TiltService.TiltServiceClient(channel)
                .SummarizeTiltAsync(request, cancellationToken: cancellation);
        response.Warnings.Add(warnings);
        outputs?.Add(ReportName, Report.Of(response));
        outputs?.Write();
        json.Print(parsed, response, Print);
    }

    private static void Print(SummarizeTiltResponse response)
    {
        foreach (var matrix in response.Subjects)
        {
            Terminal.Tables(TiltTables.Matrix(matrix));
            foreach (var change in TiltTables.SignChanges(matrix))
            {
                Terminal.Line(change);
            }
        }

        if (response.Conditions.Count > 0)
        {
            Terminal.Tables(TiltTables.Conditions(response));
        }

        Terminal.Warnings(response.Warnings);
    }
}
